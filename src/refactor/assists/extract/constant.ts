import { isKind } from "../../../base/tags";
import { changesPlace, unsafeOperations } from "../../../flow";
import { isScalar } from "../../../flow/type-facts";
import { implementsLang } from "../../../flow/type-facts";
import { type ExprId, findAttr, itemData } from "../../../names";
import * as ast from "../../../syntax";
import { Has, NEVER, UNIT, has } from "../../../types";
import { lifted, rust, tabStop } from "../../edit";
import type { AssistContext } from "../context";
import { type Offer, defineAssist } from "../define";
import * as motion from "../common/motion";
import { freshItemName } from "./names";
import { EXTRACT_GROUP, type SelectedValue, isNoValue, selectedValue } from "./selection";

function runsAtCompileTime(tree: motion.BodyTree, id: ExprId): boolean {
  const { db, types } = tree;
  const expr = tree.body.exprs[id];
  if (has(types.exprTypes[id], Has.param | Has.unknown)) return false;
  if (types.adjustments.get(id)?.some((step) => step.kind === "deref" && step.overloaded)) return false;
  const item = types.exprPaths.get(expr.kind === "call" ? expr.callee : id) ?? types.callees.get(id);
  const data = item && itemData(db, item.def);
  if (item?.args.some((arg) => has(arg, Has.param))) return false;
  switch (expr.kind) {
    case "call":
    case "methodCall":
      return data?.kind === "fn"
        ? data.const === true && findAttr(data, "rustc_const_unstable") === undefined
        : data?.kind === "struct" || data?.kind === "variant";
    case "path":
      return data !== undefined && data.kind !== "static";
    case "binary":
    case "unary":
      return tree.children(id).every((part) => isScalar(types.exprTypes[part as ExprId]));
    case "borrow":
      return !expr.mutable;
    default:
      return isKind(expr, "literal", "tuple", "array", "repeat", "record", "cast", "range", "field", "block", "if");
  }
}

function isConstant({ tree, expr, type }: SelectedValue, text: string): boolean {
  const parts = tree.exprsWithin([expr]);
  if (type === NEVER || type === UNIT || /\bSelf\b/.test(text)) return false;
  if (!parts.every((id) => runsAtCompileTime(tree, id))) return false;
  if (unsafeOperations(tree.db, tree.code.owner).some((operation) => parts.includes(operation.expr))) return false;
  // Destructors cannot run at compile time, and a constant cannot point to a cell.
  const isPlain = (id: ExprId): boolean => tree.isCopy(tree.types.exprTypes[id]);
  return !changesPlace(tree.use(expr)) && motion.temporariesOf(tree, expr).every(isPlain);
}

function offerItem(ctx: AssistContext, keyword: "const" | "static"): Offer | undefined {
  const value = selectedValue(ctx);
  if (!value || isNoValue(value)) return undefined;
  const { tree, expr, range, type, written, node } = value;
  const code = node.kind === "ParenExpr" && node.expr && node === written ? node.expr : range;
  if (tree.body.exprs[expr].kind === "path" && !ctx.hasSelection) return undefined;
  if (!isConstant(value, ctx.text.slice(range.start, range.end))) return undefined;
  const anchor = written
    .ancestors()
    .find(({ parent }) => parent?.kind === "BlockExpr" || parent?.kind === "SourceFile" || parent?.kind === "ItemList");
  if (!anchor || (ast.isItem(anchor) && /\bSelf\b/.test(written.text))) return undefined;
  const scope = ctx.scopeAt(anchor);
  if (keyword === "static") {
    const canShare = implementsLang(ctx.db, scope, type, "sync") === "yes" && !motion.hasCell(ctx.db, type);
    const owner = itemData(ctx.db, tree.code.owner);
    if (!canShare || tree.use(expr).kind === "move" || owner.kind !== "fn" || owner.const) return undefined;
  }
  const typeText = motion.writeType(ctx.db, type, scope.module, { inner: "'static" });
  if (typeText === undefined) return undefined;
  return {
    label: `Extract into ${keyword === "const" ? "constant" : "static"}`,
    group: EXTRACT_GROUP,
    target: range,
    edit(builder) {
      const name = freshItemName(ctx, "VAR_NAME", scope.module);
      const initializer = lifted({ source: ctx.text, start: code.start, end: code.end });
      const item = rust`${motion.cfgLines(anchor)}${keyword} ${tabStop()}${name}: ${typeText} = ${initializer};`;
      builder.insertBefore(ast.isItem(anchor) ? ast.rangeWithDocs(anchor) : anchor, item);
      const use = motion.replacing(value, name);
      builder.replace(use.range, use.with);
    },
  };
}

const before = `
  fn seconds(days: u32) -> u32 {
      days * $0(24 * 3600)$0
  }`;
const after = (keyword: string): string => `
  fn seconds(days: u32) -> u32 {
      ${keyword} $0VAR_NAME: u32 = 24 * 3600;
      days * VAR_NAME
  }`;

export const extractConstant = defineAssist({
  id: "extract_constant",
  kind: "refactor.extract",
  doc: "Names an expression that the compiler can evaluate as a `const`.",
  example: { before, after: after("const") },
  offer: (ctx) => offerItem(ctx, "const"),
});

export const extractStatic = defineAssist({
  id: "extract_static",
  kind: "refactor.extract",
  doc: "Names an expression that the compiler can evaluate as a `static`, unless sharing it would show.",
  example: { before, after: after("static") },
  offer: (ctx) => offerItem(ctx, "static"),
});

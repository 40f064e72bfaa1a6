import { indentationAt } from "../../../base/lines";
import { constantValue } from "../../../flow";
import { isScalar } from "../../../flow/type-facts";
import { crateOf, itemData, kindOf, parentOf } from "../../../names";
import { Code, beside, classifyAt, exprAt } from "../../../semantics";
import { type ItemRef, STR, refTy, resolveImplItem } from "../../../types";
import { type Fragment, fragment, lifted } from "../../edit";
import { defineAssist } from "../define";
import * as motion from "../common/motion";
import { refuseStandIn, writtenItem } from "./declarations";
import { transplant } from "./transplant";

/** The constant's own expression, if that can stand at the use. `isTyped` says whether it tells its type. */
function writtenValue(
  tree: motion.BodyTree,
  spot: motion.ExprSpot,
  { def, args }: ItemRef,
): { value: Fragment; isTyped: boolean } | undefined {
  const { sema } = tree;
  const item = writtenItem(sema, def, "Const");
  const body = item?.node.body;
  const isLocal = (name: string): boolean => tree.localAt(spot.expr, name) !== undefined;
  const respelt = body && transplant(sema, beside(item, body), def, { scope: tree.scopeOf(spot.expr), args, isLocal });
  if (!respelt || respelt.traits.size > 0) return undefined;
  const inner = new motion.BodyTree(sema, new Code(sema, def));
  const { root } = inner.body;
  // In a constant everything borrowed lives for ever. In a function only what is promoted does.
  const lends = motion.temporariesOf(inner, root).length > 0 || motion.lastBorrower(tree, spot.expr) !== spot.expr;
  if (lends && !motion.isPromotable(inner, root)) return undefined;
  const isTyped = motion.isSelfTyped(inner, root) && !motion.isCoerced(inner, root);
  return { value: lifted(body, respelt.substitutions).takenFrom(item.file), isTyped };
}

export const inlineConstAsLiteral = defineAssist({
  id: "inline_const_as_literal",
  kind: "refactor.inline",
  doc: "Replaces a use of a constant with its value. A number, `bool`, `char` or string is worked out; anything else is copied as it is written.",
  example: {
    before: `
      const HOUR: u64 = 60 * 60;
      fn seconds(hours: u64) -> u64 { hours * $0HOUR }`,
    after: `
      const HOUR: u64 = 60 * 60;
      fn seconds(hours: u64) -> u64 { hours * 3600u64 }`,
  },
  offer(ctx) {
    const { db, sema } = ctx;
    const found = classifyAt(sema, { file: ctx.file, offset: ctx.range.start })?.occurrences[0];
    if (found?.definition.kind !== "def" || found.definition.def < 0 || kindOf(db, found.definition.def) !== "const")
      return undefined;
    const path = found.at.node.parent.closest("Path")?.parent;
    const use = path?.kind === "PathExpr" ? exprAt(sema, beside(found.at, path)) : undefined;
    const declared = use?.code.types.exprPaths.get(use.expr);
    if (!use || !declared) return undefined;
    const tree = new motion.BodyTree(sema, use.code);
    const scope = tree.scopeOf(use.expr);
    const instance = resolveImplItem(db, scope, declared);
    const parent = parentOf(db, instance.def);
    // A library's value may differ between targets and versions, and a trait's between impls.
    if (db.crate(crateOf(instance.def)).readOnly || (parent !== undefined && itemData(db, parent).kind === "trait"))
      return undefined;
    const spot = motion.spotOf(tree, use.expr);
    const type = tree.types.exprTypes[use.expr];
    const typeText = motion.writeType(db, type, scope.module);
    if (!spot || typeText === undefined) return undefined;
    const written = writtenValue(tree, spot, instance);
    const isLiteral = writtenItem(sema, instance.def, "Const")?.node.body?.kind === "Literal";
    const text = !isLiteral && (isScalar(type) || type === refTy(STR)) ? constantValue(db, instance).text : undefined;
    const computed =
      text !== undefined && /^(-?\d|["']|true$|false$)/.test(text) && !/\u2026|\.\.\.$/.test(text) ? text : undefined;
    const { value, isTyped } =
      computed === undefined ? (written ?? {}) : { value: fragment(computed), isTyped: !/^-?\d/.test(computed) };
    if (!value) return undefined;
    return {
      label: "Inline const as literal",
      target: spot.range,
      edit(builder) {
        refuseStandIn(sema, builder, found.at, instance.def);
        const content = value.indented(indentationAt(ctx.text, spot.range.start));
        const isClear = isTyped || motion.isTypedByContext(tree, use.expr);
        const edit = motion.replacing(spot, isClear ? content : motion.ascribed(content, typeText, tree, use.expr));
        builder.replace(edit.range, edit.with);
      },
    };
  },
});

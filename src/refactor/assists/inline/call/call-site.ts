/** A call, and the function whose body is to take its place. */
import { isKind } from "../../../../base/tags";
import type { FilePath, TextRange } from "../../../../base/text";
import { type DefId, type ExprId, crateOf, kindOf, parentOf } from "../../../../names";
import { Code, type Located, type Semantics, beside, exprAt, writtenSpan } from "../../../../semantics";
import type * as ast from "../../../../syntax";
import { type ItemRef, tyData, resolveImplItem } from "../../../../types";
import { wordsIn } from "../../common/fresh-name";
import { BodyTree, type ExprSpot, spotOf } from "../../common/motion";
import { type Written, writtenItem } from "../declarations";

export interface Callee extends Written<ast.Fn> {
  readonly def: DefId;
  readonly block: ast.BlockExpr;
}

export interface Argument {
  readonly expr: ExprId;
  readonly code: TextRange & { readonly source: string };
  readonly node: ast.Expr;
  readonly isReceiver: boolean;
}

export interface CallSite {
  readonly tree: BodyTree;
  readonly file: FilePath;
  /** The call, with its `.await` if the function is async. */
  readonly spot: ExprSpot;
  readonly instance: ItemRef;
  readonly callee: Callee;
  readonly args: readonly Argument[];
}

/** Undefined for a function whose body would not do the same elsewhere. */
export function calleeOf(sema: Semantics, def: DefId): Callee | undefined {
  const item = sema.db.crate(crateOf(def)).readOnly ? undefined : writtenItem(sema, def, "Fn");
  const block = item?.node.body;
  if (!item || !block || /#\[cfg|\bstatic\s+(mut\s+)?\w+\s*:/.test(block.text.replaceAll("'static", "")))
    return undefined;
  // A macro that is defined in the body names the parameters where they cannot be replaced.
  const macros = wordsIn(
    block
      .descendantsOfKind("MacroRules")
      .map(({ text }) => text)
      .join(" "),
  );
  if (item.node.paramList?.descendantsOfKind("Name").some(({ ident }) => macros.has(ident))) return undefined;
  return item.node.attrs.some(({ pathText }) => pathText === "target_feature") ? undefined : { ...item, def, block };
}

export function calleeTree(sema: Semantics, { def }: Callee): BodyTree {
  return new BodyTree(sema, new Code(sema, def));
}

/** `name` is the function's name in a call, after any macros are expanded. */
export function callSiteAt(sema: Semantics, name: Located<ast.SyntaxToken>): CallSite | undefined {
  const { db } = sema;
  const holder = name.node.parent.parent;
  const path = holder?.kind === "PathSegment" && !holder.nextSibling ? holder.parent?.parent : undefined;
  const node = holder?.kind === "MethodCallExpr" ? holder : path?.parent?.kind === "CallExpr" ? path.parent : undefined;
  const found = node && exprAt(sema, beside(name, node));
  if (!node || !found) return undefined;
  const { types, body, owner } = found.code;
  const expr = body.exprs[found.expr];
  if (expr.kind !== "call" && expr.kind !== "methodCall") return undefined;
  const declared = expr.kind === "call" ? types.exprPaths.get(expr.callee) : types.callees.get(found.expr);
  if (!declared || kindOf(db, declared.def) !== "fn") return undefined;
  const instance = resolveImplItem(db, { module: found.code.map.exprs[found.expr].module, owner }, declared);
  const parent = parentOf(db, instance.def);
  // Some impl may replace a trait's own body.
  const isOverridable =
    parent !== undefined && kindOf(db, parent) === "trait" && !isKind(tyData(instance.args[0]), "adt", "primitive");
  const callee = isOverridable || instance.def === owner ? undefined : calleeOf(sema, instance.def);
  if (!callee) return undefined;

  const tree = new BodyTree(sema, found.code);
  const awaited = tree.parent(found.expr);
  if (callee.node.isAsync && tree.expr(awaited)?.kind !== "await") return undefined;
  const spot = spotOf(tree, callee.node.isAsync ? (awaited as ExprId) : found.expr);
  const source = spot && sema.file(spot.range.file)?.node.source;
  if (!spot || source === undefined) return undefined;
  const nodes = [
    ...(node.kind === "MethodCallExpr" && node.receiver ? [node.receiver] : []),
    ...(node.argList?.args ?? []),
  ];
  const ids = expr.kind === "call" ? expr.args : [expr.receiver, ...expr.args];
  const args = nodes.map((each, at) => {
    const span = writtenSpan(db, { source: name.source, start: each.start, end: each.end });
    const isReceiver = expr.kind === "methodCall" && at === 0;
    return span && { expr: ids[at], node: each, code: { source, start: span.start, end: span.end }, isReceiver };
  });
  const { selfParam, params = [] } = callee.node.paramList ?? {};
  if (
    !args.every((arg) => arg !== undefined) ||
    ids.length !== args.length ||
    args.length !== params.length + Number(!!selfParam)
  )
    return undefined;
  return { tree, file: spot.range.file, spot, instance, callee, args };
}

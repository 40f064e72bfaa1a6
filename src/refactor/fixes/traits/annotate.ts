import { isKind } from "../../../base/tags";
import type { TextRange } from "../../../base/text";
import type { Fault } from "../../../checks";
import type { Db } from "../../../inputs/db";
import { type DefId, itemData, kindOf, parentOf } from "../../../names";
import { type Located, beside, exprAt, patAt, scopeAt } from "../../../semantics";
import type * as ast from "../../../syntax";
import * as types from "../../../types";
import { type TyId, tyData } from "../../../types";
import { rangeInFile } from "../../assists/common/expanded";
import type { AssistContext } from "../../assists/context";
import { type Piece, tabStop } from "../../edit";
import { type FixOffer, defineFix } from "../define";
import { traitOf } from "./lacks";

/** Each `_` becomes a stop of the cursor. */
function withStops(text: string): Piece {
  const parts = text.split(/\b_\b/);
  const count = parts.length - 1;
  return parts.map((part, at) => [part, at < count ? tabStop("_", (at + 1) % count) : undefined]);
}

/** What is nearly always meant: a `Vec` from `collect`, and from `sum` the type of the numbers. */
function usualType(ctx: AssistContext, { finding }: Fault): string | undefined {
  const { site } = finding.report;
  const ambiguity = "owner" in site ? types.inferBody(ctx.db, site.owner).ambiguity : undefined;
  if (!ambiguity || tyData(ambiguity.type).kind !== "canonical") return undefined;
  const waitsFor = (path: string): types.Predicate | undefined =>
    ambiguity.waiting.find((each) => traitOf(each) === ctx.coreItem(path) && types.subjectOf(each) === ambiguity.type);
  if (ctx.coreItem("iter::FromIterator") !== undefined && waitsFor("iter::FromIterator") !== undefined) return "Vec<_>";
  const total = waitsFor("iter::Sum") ?? waitsFor("iter::Product");
  const term = total === undefined ? undefined : tyData(total).args.at(1);
  return term === undefined ? undefined : types.primitiveNameOf(types.stripReferences(term));
}

function requiredCount(db: Db, adt: DefId): number {
  const data = itemData(db, adt);
  const params = "generics" in data ? data.generics.params : [];
  return params.filter((param) => param.kind !== "lifetime" && !param.default).length;
}

function inserting(label: string, ...insertions: readonly [offset: number, Piece][]): FixOffer {
  return { label, edit: (builder) => insertions.forEach(([offset, content]) => builder.insert(offset, content)) };
}

function annotateBinding(ctx: AssistContext, fault: Fault): FixOffer | undefined {
  const { node: at } = fault.finding;
  const holder = at.node.closest("LetStmt", "Param");
  const pat = holder?.pat;
  if (!pat || holder.type || at.node.end > pat.end) return undefined;
  const [found, range] = [patAt(ctx.sema, beside(at, pat)), rangeInFile(ctx, at, pat)];
  if (!found || !range) return undefined;
  const type = types.matchedType(found.code.types, found.pat);
  const usual = pat === at.node ? usualType(ctx, fault) : undefined;
  const text = usual ?? types.typeWithHoles(ctx.db, type, scopeAt(ctx.sema, at).module);
  return inserting(`Add the type annotation \`: ${text}\``, [range.end, [": ", withStops(text)]]);
}

function addTurbofish(
  ctx: AssistContext,
  fault: Fault,
  at: Located<ast.PathExpr | ast.MethodCallExpr>,
): FixOffer | undefined {
  const { db } = ctx;
  const { node } = at;
  const found = exprAt(ctx.sema, at);
  const item = found?.code.types[node.kind === "PathExpr" ? "exprPaths" : "callees"].get(found.expr);
  if (!item) return undefined;
  const { params, parentCount } = types.genericsOf(db, item.def);
  const open = item.args.findIndex(types.hasUnknown);
  // In `text.parse().is_ok()`, the open type came in with the receiver.
  if (node.kind === "MethodCallExpr" && open < parentCount) {
    let source = node.receiver;
    while (source?.kind === "TryExpr" || source?.kind === "AwaitExpr" || source?.kind === "ParenExpr")
      source = source.expr;
    if (source?.kind === "CallExpr") source = source.callee;
    return isKind(source, "PathExpr", "MethodCallExpr") ? addTurbofish(ctx, fault, beside(at, source)) : undefined;
  }
  const segments = node.kind === "PathExpr" ? (node.path?.segments ?? []) : [node];
  const written = (range: TextRange | undefined) => range && rangeInFile(ctx, at, range);
  const { module } = scopeAt(ctx.sema, at);
  const usual = usualType(ctx, fault);
  const fish = (
    args: readonly TyId[],
    named: ast.PathSegment | ast.MethodCallExpr | undefined,
  ): FixOffer | undefined => {
    const name = named?.genericArgList ? undefined : written(named?.nameRef);
    const texts = args.map((arg) => (arg === types.UNKNOWN && usual) || types.typeWithHoles(db, arg, module));
    const text = `::<${texts.join(", ")}>`;
    return name && args.length > 0
      ? inserting(`Add the type arguments \`${text}\``, [name.end, withStops(text)])
      : undefined;
  };

  if (open < 0 || params[open].kind === "impl") return undefined;
  if (kindOf(db, item.def) === "variant") return fish(item.args, segments.at(-1));
  if (open >= parentCount) {
    const own = item.args.filter((_, index) => index >= parentCount && params[index].kind !== "impl");
    return fish(own, segments.at(-1));
  }
  const [container, qualifier] = [parentOf(db, item.def), segments.at(-2)];
  if (container === undefined || qualifier?.kind !== "PathSegment" || !qualifier.nameRef) return undefined;
  const named = ctx.definitionOf(qualifier.nameRef);
  if (named?.kind !== "def") return undefined;
  if (kindOf(db, container) === "impl") {
    const self = types.substitute(types.declaredType(db, container), item.args);
    // What follows the last open argument is decided already, as the allocator of a `Vec` is.
    const { args } = tyData(self);
    const count = Math.max(args.findLastIndex(types.hasUnknown) + 1, requiredCount(db, named.def));
    return types.adtOf(self) === named.def ? fish(args.slice(0, count), qualifier) : undefined;
  }
  const trait = named.def === container && open === 0 ? written({ start: node.start, end: qualifier.end }) : undefined;
  return trait && inserting("Name the type whose impl is meant", [trait.start, withStops("<_ as ")], [trait.end, ">"]);
}

export const annotateType = defineFix({
  id: "annotate_type",
  doc: "Writes what is known of a type that nothing decides, on its variable or in a turbofish, with `_` for you to fill in.",
  example: { before: "fn main() { let $0_slot = None; }", after: "fn main() { let _slot: Option<${0:_}> = None; }" },
  mends: ["type-annotations-needed"],
  offer(ctx, fault) {
    const at = fault.finding.node;
    const { node } = at;
    const isNamed = node.kind === "PathExpr" || node.kind === "MethodCallExpr";
    return isNamed ? addTurbofish(ctx, fault, beside(at, node)) : annotateBinding(ctx, fault);
  },
});

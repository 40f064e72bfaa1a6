/** Finds the type that a body leaves open, and the best place to write it down. */
import { isKind } from "../../base/tags";
import type { ExprId } from "../../names/model/body";
import { crateOf } from "../../names/model/ids";
import { UNKNOWN, hasUnknown, subjectOf } from "../model/build";
import type { Ambiguity, BodyNode, ItemRef, Requirement } from "../model/inference-result";
import { Has, type TyId, has, rawTy } from "../model/ty";
import { genericsOf } from "../signatures/generics";
import { isAutoBound } from "../signatures/traits";
import { isOpenVariable } from "../solver/unifier";
import type { Context } from "./context";

function mentionsClosure({ table }: Context, ty: TyId): boolean {
  return has(table.resolve(ty), Has.closure);
}

/** Best first: each variable, then the generic arguments of each item that is used, then each expression. */
function* typedPlaces(ctx: Context): Generator<[BodyNode, TyId]> {
  const { body, bindingTypes, callees, exprPaths, exprTypes } = ctx;
  for (const [binding, { patterns }] of body.bindings.entries()) yield [{ pat: patterns[0] }, bindingTypes[binding]];
  // The arguments of an operator's trait cannot be written, and a list that has a closure is awkward to.
  const uses = [...callees, ...exprPaths].filter(([expr]) => isKind(body.exprs[expr], "methodCall", "path", "record"));
  const isAwkward = ({ def, args }: ItemRef): number =>
    Number(args.slice(genericsOf(ctx.db, def).parentCount).some((arg) => mentionsClosure(ctx, arg)));
  for (const [expr, { def, args }] of uses.sort(
    ([a, first], [b, second]) => isAwkward(first) - isAwkward(second) || a - b,
  )) {
    // In `text.parse().is_ok()`, `is_ok` has the type only from its receiver.
    const skipped = body.exprs[expr].kind === "methodCall" ? genericsOf(ctx.db, def).parentCount : 0;
    for (const arg of args.slice(skipped)) yield [{ expr }, arg];
  }
  for (const [expr, ty] of exprTypes.entries()) yield [{ expr: expr as ExprId }, ty];
}

/** `fallback` is blamed unless the type of a variable or a generic argument holds `variable`. */
export function ambiguityAt(ctx: Context, fallback: ExprId, variable: TyId): Ambiguity {
  const { table } = ctx;
  const holdsIt = (ty: TyId): boolean => table.collectVariables(ty, []).includes(rawTy(variable).index);
  const waiting = table.undecided().filter(holdsIt);
  let found: [BodyNode, TyId] = [{ expr: fallback }, variable];
  for (const [at, ty] of typedPlaces(ctx)) {
    // Nobody can write the type of a closure. Its parameter is the one to annotate.
    if (!holdsIt(ty) || mentionsClosure(ctx, ty)) continue;
    found = [at, ty];
    break;
  }
  const seen = [variable];
  return {
    at: found[0],
    type: table.canonicalize(found[1], seen),
    waiting: waiting.map((predicate) => table.canonicalize(predicate, seen)),
  };
}

/** For the end of a body in which nothing was unknown. `finish` makes a variable that is still open unknown. */
export function findAmbiguity(ctx: Context, finish: (ty: TyId) => TyId): Ambiguity | undefined {
  const { table, exprTypes, bindingTypes, callees, exprPaths } = ctx;
  const isOpen = (ty: TyId): boolean => ty < 0 && hasUnknown(finish(ty));
  const openIn = (items: typeof callees): boolean => [...items.values()].some(({ args }) => args.some(isOpen));
  if (!exprTypes.some(isOpen) && !bindingTypes.some(isOpen) && !openIn(callees) && !openIn(exprPaths)) return undefined;
  // `unsafe impl Send for Ring<u8>` may decide the type, and inference does not prove auto traits.
  const mayBeDecidedByImpl = ({ predicate }: Requirement): boolean => {
    const subject = isAutoBound(ctx.db, predicate) ? table.shallow(subjectOf(predicate)) : UNKNOWN;
    return isOpen(subject) && rawTy(subject).kind === "adt" && !ctx.db.crate(crateOf(rawTy(subject).def)).readOnly;
  };
  if (ctx.requirements.some(mayBeDecidedByImpl)) return undefined;
  let found: Ambiguity | undefined;
  for (const [at, ty] of typedPlaces(ctx)) {
    // A variable that was given up as unknown might have decided the others.
    if (ty < 0 && hasUnknown(table.resolve(ty))) return undefined;
    if (found) continue;
    const variable = table
      .collectVariables(ty, [])
      .map((index) => table.variables[index])
      .find(isOpenVariable);
    if (variable !== undefined) found = ambiguityAt(ctx, "expr" in at ? at.expr : ctx.body.root, variable);
  }
  return found;
}

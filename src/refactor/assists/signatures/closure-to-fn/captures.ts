/** Turns what a closure captures into parameters. */
import { bindingUses, capturesOf, changesPlace } from "../../../../flow";
import { type BindingId, type ExprId, scopeOf } from "../../../../names";
import type { Code } from "../../../../semantics";
import { type TyId, isCopy, tyData, refTy } from "../../../../types";
import type { Substitution } from "../../../edit";
import { BodyTree, distinct, replacingByPointee, spotsOf } from "../../common/motion";
import type { AssistContext } from "../../context";
import { mayHaveNoticeableDrop } from "../support/type-facts";

export interface CapturedParam {
  readonly binding: BindingId;
  readonly name: string;
  readonly pattern: string;
  readonly type: TyId;
  /** What each call passes. */
  readonly argument: string;
  /** To the closure's body. */
  readonly edits: readonly Substitution[];
}

function paramFor(ctx: AssistContext, code: Code, closure: ExprId, binding: BindingId): CapturedParam | undefined {
  const { db } = ctx;
  const { name } = code.body.bindings[binding];
  const type = code.types.bindingTypes[binding];
  const captures = capturesOf(db, code.owner, closure).filter((capture) => capture.binding === binding);
  const captured = new Set(captures.flatMap(({ uses }) => uses));
  const all = bindingUses(db, code.owner, binding);
  const inside = all.filter(({ expr }) => captured.has(expr));
  const outside = all.filter(({ expr }) => !captured.has(expr));
  const isChanged = inside.some((use) => changesPlace(use) && !use.throughPointer);
  const isTaken = captures.some(({ mode }) => mode === "value");
  const isPartial = captures.some(({ place }) => place.path.length > 0);
  if (name === "self" || inside.some(({ expr }) => !ctx.rangeOfExpr(code, expr))) return undefined;
  // The closure saw a snapshot or a part, where the function would get all of the variable as it is at the call.
  if ((isTaken || isPartial) && outside.some((use) => changesPlace(use) || use.kind === "move")) return undefined;
  const plain = { binding, name, pattern: name, type, argument: name, edits: [] };
  if (inside.some(({ kind }) => kind === "move")) {
    return isPartial || mayHaveNoticeableDrop(db, type)
      ? undefined
      : { ...plain, pattern: isChanged ? `mut ${name}` : name };
  }
  if (!isChanged && (tyData(type).kind === "ref" || isCopy(db, scopeOf(db, code.owner), type))) return plain;
  // A `move` closure changes its own copy, and drops what it owns when it is dropped itself.
  if (isTaken && ((isChanged && outside.length > 0) || mayHaveNoticeableDrop(db, type))) return undefined;
  const isMutable = inside.some(changesPlace);
  const tree = new BodyTree(ctx.sema, code);
  const spots = spotsOf(tree, inside);
  const edits = spots && distinct(spots.map((spot) => replacingByPointee(tree, spot, name, isMutable)));
  return edits && { ...plain, type: refTy(type, isMutable), argument: `${isMutable ? "&mut " : "&"}${name}`, edits };
}

export function capturedParams(ctx: AssistContext, code: Code, closure: ExprId): CapturedParam[] | undefined {
  const bindings = new Set(capturesOf(ctx.db, code.owner, closure).map(({ binding }) => binding));
  const params = [...bindings].map((binding) => paramFor(ctx, code, closure, binding));
  return params.every((param) => param !== undefined) ? params : undefined;
}

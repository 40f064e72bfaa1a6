/** Questions about patterns and arms. */
import { patternsNotCovered } from "../../../flow";
import { type BindingId, kindOf } from "../../../names";
import type { Expr, IdentPat, IfExpr, MatchArm, Pat } from "../../../syntax";
import { type BindingMode, type TyId, tyData } from "../../../types";
import { type Fragment, fittedInto, lifted, rust } from "../../edit";
import { effectsAt, holdsGuard, namesPlace, overlap } from "../common/evaluation";
import { hasNoticeableDrop } from "../common/motion";
import type { AssistContext } from "../context";
import { asBlock, soleExpression } from "../common/blocks";
import { stdEnumOf } from "../common/std-enums";

export interface Bound {
  readonly node: IdentPat;
  readonly name: string;
  readonly binding: BindingId;
  readonly type: TyId;
  readonly mode: BindingMode | undefined;
}

/** A name is listed once for each alternative that binds it. */
export function boundBy(ctx: AssistContext, pat: Pat): Bound[] {
  return pat.descendantsOfKind("IdentPat").flatMap((node) => {
    const found = ctx.patOf(node);
    const lowered = found?.code.body.pats[found.pat];
    if (!found || !node.name || lowered?.kind !== "binding") return [];
    const { bindingTypes, bindingModes } = found.code.types;
    const { binding } = lowered;
    return [{ node, name: node.name.text, binding, type: bindingTypes[binding], mode: bindingModes.get(found.pat) }];
  });
}

export function usesBindings(ctx: AssistContext, expr: Expr, pat: Pat): boolean {
  const bindings = boundBy(ctx, pat).map(({ binding }) => binding);
  const uses = bindings.length === 0 ? new Set() : effectsAt(ctx, expr)?.uses;
  return !uses || overlap(bindings, uses);
}

/** Whether matching leaves behind a temporary, or a part of the value, whose moment of dropping can be seen. */
export function leavesGuard(ctx: AssistContext, value: Expr, pat: Pat): boolean {
  if (holdsGuard(ctx, value)) return true;
  const type = ctx.typeOf(value);
  if (type === undefined || namesPlace(ctx, value)) return false;
  const taken = boundBy(ctx, pat).map((each) => each.type);
  const parts = stdEnumOf(ctx.db, type) ? tyData(type).args : [type];
  return parts.some((part) => hasNoticeableDrop(ctx.db, part) && !taken.includes(part));
}

export function isIrrefutable(ctx: AssistContext, pat: Pat): boolean {
  const found = ctx.patOf(pat);
  return found !== undefined && patternsNotCovered(ctx.db, found.code.owner, [found.pat])?.length === 0;
}

function variantOf(ctx: AssistContext, pat: Pat): number | undefined {
  const found = ctx.patOf(pat);
  const def = found?.code.types.patPaths.get(found.pat)?.def;
  return def !== undefined && kindOf(ctx.db, def) === "variant" ? def : undefined;
}

/** True only if no value can match both. */
export function areDisjoint(ctx: AssistContext, a: Pat, b: Pat): boolean {
  if (a.kind === "OrPat") return a.pats.every((each) => areDisjoint(ctx, each, b));
  if (b.kind === "OrPat") return areDisjoint(ctx, b, a);
  if (a.kind === "LiteralPat" && b.kind === "LiteralPat") {
    const isCanonical = (pat: Pat): boolean => /^(true|false|0|[1-9]\d*|b?'[^\\]'|"[^\\]*")$/.test(pat.text);
    return a.text !== b.text && isCanonical(a) && isCanonical(b) && /^\d/.test(a.text) === /^\d/.test(b.text);
  }
  const [first, second] = [variantOf(ctx, a), variantOf(ctx, b)];
  if (first === undefined || second === undefined) return false;
  if (first !== second) return true;
  if (a.kind !== "TupleStructPat" || b.kind !== "TupleStructPat") return false;
  return a.fields.length === 1 && b.fields.length === 1 && areDisjoint(ctx, a.fields[0], b.fields[0]);
}

/** `let` and closures take alternatives only in parentheses. */
export function withoutBareAlternatives(pat: Pat, text = lifted(pat)): Fragment {
  return pat.kind === "OrPat" ? rust`(${text})` : text;
}

export type WholeArm = MatchArm & { readonly pat: Pat; readonly expr: Expr };

/** Complete, and with no attribute that a rewrite would have to place. */
export function isWholeArm(arm: MatchArm | undefined): arm is WholeArm {
  return arm?.pat !== undefined && arm.expr !== undefined && arm.attrs.length === 0;
}

export function armsAfter(arm: MatchArm): readonly MatchArm[] {
  const arms = arm.parent?.kind === "MatchArmList" ? arm.parent.arms : [];
  return arms.slice(arms.indexOf(arm) + 1);
}

/** A branch as what follows `=>`, with the comma that it needs. */
export function armBody(ctx: AssistContext, branch: Expr): Fragment {
  const sole = soleExpression(branch);
  return sole && !sole.text.includes("\n") ? rust`${fittedInto(sole, "match a { _ => X }")},` : asBlock(ctx, branch);
}

/** A guard can neither move nor change what the pattern binds, nor change what is matched. */
export function canBeGuard(ctx: AssistContext, condition: Expr, pat: Pat | undefined, scrutinee: Expr): boolean {
  const effects = effectsAt(ctx, condition);
  if (!effects || effects.moves.size > 0) return false;
  const bound = pat ? boundBy(ctx, pat).map(({ binding }) => binding) : [];
  const matched = namesPlace(ctx, scrutinee) || scrutinee.kind === "RefExpr" ? effectsAt(ctx, scrutinee)?.uses : [];
  return !overlap([...bound, ...(matched ?? [])], effects.changes);
}

export interface IfChain {
  readonly branches: { readonly condition: Expr; readonly body: Expr }[];
  readonly otherwise: Expr | undefined;
}

export function chainOf({ condition, thenBranch, elseBranch, attrs }: IfExpr): IfChain | undefined {
  if (!condition || !thenBranch || attrs.length > 0) return undefined;
  const rest = elseBranch?.kind === "IfExpr" ? chainOf(elseBranch) : { branches: [], otherwise: elseBranch };
  return rest && { ...rest, branches: [{ condition, body: thenBranch }, ...rest.branches] };
}

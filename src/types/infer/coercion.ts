/** The implicit conversions, tried in the compiler's order. */
import type { ExprId } from "../../names/model/body";
import { Autoderef } from "../lookup/autoderef";
import { NEVER, UNKNOWN, fnPointerTy, pointerTy, refTy, withDynSelf } from "../model/build";
import type { Adjustment } from "../model/inference-result";
import { Has, type Predicate, type TyId, has, rawTy } from "../model/ty";
import { builtinSignature } from "../solver/builtin";
import type { InferenceTable } from "../solver/table";
import { isOpenVariable } from "../solver/unifier";
import { type SizedTest, coerceUnsized } from "../solver/unsize";
import type { Context } from "./context";

const UNCHANGED: readonly Adjustment[] = [];

/** The steps from one type to the other, or undefined. Nothing is bound when it fails. */
export function coercionSteps(
  table: InferenceTable,
  source: TyId,
  target: TyId,
  isSizedVariable: SizedTest,
): readonly Adjustment[] | undefined {
  const [from, to] = [table.shallow(source), table.shallow(target)];
  if (from === NEVER) return to === NEVER ? UNCHANGED : [{ kind: "neverToAny", target: to }];
  const [a, b] = [rawTy(from), rawTy(to)];
  const isPointer = a.kind === "ref" || a.kind === "pointer";
  const areAlike = isPointer ? b.kind === "ref" || b.kind === "pointer" : a.kind === "adt" && b.kind === "adt";
  if (from === to || !areAlike) return stepsWithoutUnsizing(table, from, to);

  const unsizing = (): Adjustment[] | undefined => {
    if (table.resolve(from) === table.resolve(to)) return undefined;
    if (!table.attempt(() => coerceUnsized(table, from, to, isSizedVariable))) return undefined;
    const reborrowed = a.kind === "ref" ? reborrow(a.args[0], b.kind === "pointer", b.mutable) : [];
    return [...reborrowed, { kind: "unsize", target: to }];
  };
  if (has(table.resolve(to), Has.dyn | Has.slice)) return unsizing() ?? stepsWithoutUnsizing(table, from, to);
  // `&Queue<View>` may end in a slice that only its fields show. That is rare, so they are looked at last.
  return stepsWithoutUnsizing(table, from, to) ?? unsizing();
}

function stepsWithoutUnsizing(table: InferenceTable, from: TyId, to: TyId): readonly Adjustment[] | undefined {
  const [a, b] = [rawTy(from), rawTy(to)];
  const isPointer = a.kind === "ref" || a.kind === "pointer";
  if (isPointer && b.kind === "pointer") {
    if ((b.mutable && !a.mutable) || !table.unify(a.args[0], b.args[0])) return undefined;
    if (a.kind === "ref") return reborrow(a.args[0], true, b.mutable);
    return a.mutable === b.mutable ? UNCHANGED : [{ kind: "toConstPointer", target: to }];
  }
  if (a.kind === "ref" && b.kind === "ref") return coerceReference(table, from, to);
  if (b.kind === "fnPointer") {
    const signature = builtinSignature(table, from);
    if (signature) {
      const { params, returns, qualifiers } = signature;
      const isAllowed = b.text === qualifiers || b.text === `unsafe ${qualifiers}`;
      if (!isAllowed || !table.unify(fnPointerTy(params, returns, b.text), to)) return undefined;
      return a.kind === "fnPointer" && a.text === b.text ? UNCHANGED : [{ kind: "toFnPointer", target: to }];
    }
  }
  return table.unify(from, to) ? UNCHANGED : undefined;
}

function reborrow(pointee: TyId, raw: boolean, mutable: boolean): Adjustment[] {
  const target = raw ? pointerTy(pointee, mutable) : refTy(pointee, mutable);
  return [
    { kind: "deref", target: pointee },
    { kind: raw ? "rawBorrow" : "borrow", mutable, target },
  ];
}

function coerceReference(table: InferenceTable, from: TyId, to: TyId): readonly Adjustment[] | undefined {
  const [a, b] = [rawTy(from), rawTy(to)];
  if (b.mutable && !a.mutable) return undefined;
  // Reborrowing a shared reference is no adjustment: see `InferenceResult.sharedReborrows`.
  if (table.unify(a.args[0], b.args[0])) return a.mutable ? reborrow(a.args[0], false, b.mutable) : UNCHANGED;
  let steps: Adjustment[] | undefined;
  table.attempt(() => {
    const derefs = new Autoderef(table, from);
    for (let count = 2, step = derefs.at(2); step !== undefined; step = derefs.at(++count)) {
      if (!table.unify(step, b.args[0])) continue;
      steps = [...derefs.adjustments(count, b.mutable), { kind: "borrow", mutable: b.mutable, target: to }];
      return true;
    }
    return false;
  });
  return steps;
}

/** Coerces an inferred expression from the type `from`, and records the steps. */
export function tryCoerce(ctx: Context, expr: ExprId, from: TyId, to: TyId): boolean {
  if (ctx.sharedReborrows) {
    const [source, target] = [rawTy(ctx.known(from)), rawTy(ctx.known(to))];
    if (source.kind === "ref" && !source.mutable && target.kind === "ref") ctx.sharedReborrows.add(expr);
  }
  if (from === to && !rawTy(from).mutable) return true;
  const source = ctx.known(from);
  const target = ctx.known(to);
  if (source === NEVER && isOpenVariable(target)) ctx.divergingVariables.push(target);
  const steps = coercionSteps(ctx.table, source, target, ctx.isSizedVariable);
  if (steps !== undefined && steps.length > 0 && target !== UNKNOWN) {
    const earlier = from === ctx.exprTypes[expr] ? undefined : ctx.adjustments.get(expr);
    ctx.adjustments.set(expr, earlier ? [...earlier, ...steps] : steps);
  }
  for (const bound of steps?.at(-1)?.kind === "unsize" ? erasedBounds(ctx.table, source, target) : []) {
    ctx.note(bound, { kind: "unsize" }, { expr });
  }
  return steps !== undefined;
}

/** `Meter: Show`, for going from `Box<Meter>` to `Box<dyn Show>`. */
function erasedBounds(table: InferenceTable, from: TyId, to: TyId): Predicate[] {
  const [source, target] = [rawTy(table.shallow(from)), rawTy(table.shallow(to))];
  if (source === target || source.kind === "dyn") return [];
  if (target.kind === "dyn") return target.args.map((bound) => withDynSelf(bound, from));
  return target.args.flatMap((arg, at) => erasedBounds(table, source.args[at] ?? UNKNOWN, arg));
}

export function coerceOrReport(ctx: Context, expr: ExprId, actual: TyId, expected: TyId): boolean {
  if (tryCoerce(ctx, expr, actual, expected)) return true;
  ctx.errors.push({ kind: "mismatch", at: { expr }, expected, actual });
  return false;
}

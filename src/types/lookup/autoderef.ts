/** The types that a value reaches by being dereferenced again and again. */
import { langItem } from "../../names";
import { type DefId, crateOf } from "../../names/model/ids";
import { UNKNOWN, projectionTy } from "../model/build";
import type { Adjustment } from "../model/inference-result";
import { type TyId, rawTy } from "../model/ty";
import { langNameOf } from "../signatures/traits";
import type { InferenceTable } from "../solver/table";

/** `Deref` impls may go round in circles. */
const MAX_STEPS = 24;

export interface DerefStep {
  readonly ty: TyId;
  /** Whether getting here from the step before called `Deref::deref`. */
  readonly overloaded: boolean;
}

export function langOf(table: InferenceTable, name: string): DefId | undefined {
  return langItem(table.db, crateOf(table.environment.region), name);
}

/** `ty` must be resolved at the top. Raw pointers are never dereferenced implicitly. */
export function derefOnce(table: InferenceTable, ty: TyId): DerefStep | undefined {
  const { kind, def, args } = rawTy(ty);
  if (kind === "ref" || (kind === "adt" && langNameOf(table.db, def) === "owned_box")) {
    return { ty: table.shallow(args[0]), overloaded: false };
  }
  if (kind !== "adt" && kind !== "param" && kind !== "projection" && kind !== "opaque" && kind !== "dyn")
    return undefined;
  const target = langOf(table, "deref_target");
  if (target === undefined || table.evaluate(projectionTy(table.db, target, [ty])) === "no") return undefined;
  return { ty: table.shallow(table.project(target, [ty])), overloaded: true };
}

/** Lazily, since most lookups end at the first or second step. */
export class Autoderef {
  readonly steps: DerefStep[];
  private ended = false;

  constructor(
    private readonly table: InferenceTable,
    start: TyId,
  ) {
    this.steps = [{ ty: table.shallow(start), overloaded: false }];
  }

  /** The type after `count` dereferences, if there is one. */
  at(count: number): TyId | undefined {
    while (count >= this.steps.length && !this.ended) {
      const next = derefOnce(this.table, this.steps[this.steps.length - 1].ty);
      if (!next || this.steps.length > MAX_STEPS || this.steps.some((step) => step.ty === next.ty)) this.ended = true;
      else this.steps.push(next);
    }
    return this.steps[count]?.ty;
  }

  all(): TyId[] {
    this.at(MAX_STEPS + 1);
    return this.steps.map((step) => step.ty);
  }

  /** Whether the chain was followed to a known end, so that what was not found on it does not exist. */
  isComplete(): boolean {
    return this.all().every((ty) => ty !== UNKNOWN && rawTy(ty).kind !== "variable");
  }

  adjustments(count: number, mutable = false): Adjustment[] {
    const how = mutable ? "mutable" : "shared";
    return this.steps
      .slice(1, count + 1)
      .map(({ ty, overloaded }) => ({ kind: "deref", overloaded: overloaded ? how : undefined, target: ty }));
  }
}

/** Picks the method for `receiver.name(..)` and the item for `Type::name`, in the compiler's order. */
import type { Db } from "../../inputs/db";
import { itemData } from "../../names";
import { type DefId, crateOf } from "../../names/model/ids";
import { findAttr } from "../../names/model/items";
import type { Scope } from "../../names/model/scopes";
import { F64, I32, UNKNOWN, pointerTy, refTy, sliceTy, substitute, traitRef } from "../model/build";
import { type TyId, rawTy } from "../model/ty";
import { declaredType, signatureOf } from "../signatures/declarations";
import { langNameOf } from "../signatures/traits";
import type { Certainty } from "../solver/goals";
import { requireImplClauses } from "../solver/impls";
import type { InferenceTable } from "../solver/table";
import { isIntegral, isOpenVariable, isVariable } from "../solver/unifier";
import type { Autoderef } from "./autoderef";
import { type ItemCandidate, addInherentCandidates, isVisible, traitCandidates } from "./sources";

/** One type that the receiver can be adjusted to. */
export interface ReceiverForm {
  readonly ty: TyId;
  readonly derefs: number;
  readonly autoref?: "shared" | "mutable" | "constPointer";
  /** An array is taken as a slice. */
  readonly unsize?: boolean;
}

export interface Pick {
  readonly candidate: ItemCandidate;
  readonly visible: boolean;
}

export interface MethodPick extends Pick {
  readonly form: ReceiverForm;
}

export function isMethod(db: Db, def: DefId): boolean {
  const data = itemData(db, def);
  return data.kind === "fn" && data.hasSelf;
}

export function receiverForms(steps: readonly TyId[]): ReceiverForm[] {
  const forms: ReceiverForm[] = [];
  steps.forEach((ty, derefs) => {
    if (ty === UNKNOWN || isOpenVariable(ty)) return;
    const { kind, mutable, args } = rawTy(ty);
    forms.push({ ty, derefs });
    forms.push({ ty: refTy(ty), derefs, autoref: "shared" }, { ty: refTy(ty, true), derefs, autoref: "mutable" });
    if (kind === "pointer" && mutable) forms.push({ ty: pointerTy(args[0], false), derefs, autoref: "constPointer" });
    if (kind !== "array") return;
    const slice = sliceTy(args[0]);
    forms.push({ ty: refTy(slice), derefs, autoref: "shared", unsize: true });
    forms.push({ ty: refTy(slice, true), derefs, autoref: "mutable", unsize: true });
  });
  return forms;
}

/** The inherent methods of every step, since `self: Rc<Self>` puts a method of one step on the receiver of another. */
export function inherentMethods(
  table: InferenceTable,
  steps: readonly TyId[],
  name: string | undefined,
): ItemCandidate[] {
  const found: ItemCandidate[] = [];
  for (const ty of steps) {
    const { kind, args } = rawTy(ty);
    addInherentCandidates(table, ty, name, found);
    if (kind === "array") addInherentCandidates(table, sliceTy(args[0]), name, found);
  }
  return found.filter(({ def }) => isMethod(table.db, def));
}

/** Fresh arguments for a candidate's impl or trait. */
export function ownerArgs(table: InferenceTable, { owner, self }: ItemCandidate): TyId[] {
  return table.freshArgs(owner, self === undefined ? [] : [self]);
}

/** `tie` unifies the candidate, given its owner's arguments, with the type that it is looked up on. */
function applies(table: InferenceTable, candidate: ItemCandidate, tie: (args: readonly TyId[]) => boolean): Certainty {
  return table.probe(() => {
    const args = ownerArgs(table, candidate);
    if (candidate.inTrait) return tie(args) ? table.evaluate(traitRef(table.db, candidate.owner, args)) : "no";
    return table.prove(() => tie(args) && requireImplClauses(table, candidate.owner, args));
  });
}

export function methodApplies(table: InferenceTable, candidate: ItemCandidate, receiver: TyId): Certainty {
  const declared = signatureOf(table.db, candidate.def).params[0];
  if (!table.mayMatch(declared, receiver) || isHiddenByEdition(table, candidate, receiver)) return "no";
  return applies(table, candidate, (args) => table.unifyDeclared(substitute(declared, args), receiver));
}

export function tieToType(
  table: InferenceTable,
  { owner, inTrait }: ItemCandidate,
  args: readonly TyId[],
  ty: TyId,
): boolean {
  return table.unifyDeclared(inTrait ? args[0] : substitute(declaredType(table.db, owner), args), ty);
}

export function itemApplies(table: InferenceTable, candidate: ItemCandidate, ty: TyId): Certainty {
  return applies(table, candidate, (args) => tieToType(table, candidate, args, ty));
}

/** `array.into_iter()` goes by reference before 2021, and so does a boxed slice before 2024. */
function isHiddenByEdition(table: InferenceTable, { owner, inTrait }: ItemCandidate, receiver: TyId): boolean {
  const { db } = table;
  const { kind, def, args } = rawTy(receiver);
  if (!inTrait || (kind !== "array" && kind !== "adt")) return false;
  const skipped = findAttr(itemData(db, owner), "rustc_skip_during_method_dispatch")?.text;
  if (skipped === undefined) return false;
  const { edition } = db.crate(crateOf(table.environment.region));
  if (kind === "array") return edition < 2021 && skipped.includes("array");
  const isBoxedSlice = langNameOf(db, def) === "owned_box" && rawTy(table.shallow(args[0])).kind === "slice";
  return isBoxedSlice && edition < 2024 && skipped.includes("boxed_slice");
}

export function isUnstable(db: Db, def: DefId, module: DefId): boolean {
  const isStd = (item: DefId): boolean => db.crate(crateOf(item)).origin === "std";
  return isStd(def) && !isStd(module) && findAttr(itemData(db, def), "unstable") !== undefined;
}

/** Private and unstable items lose to any other, however much later that is found. */
class Chooser<T> {
  private unstable: (Pick & T) | undefined;
  private hidden: (Pick & T) | undefined;

  constructor(
    private readonly db: Db,
    private readonly module: DefId,
  ) {}

  choose(group: readonly ItemCandidate[], extra: T, test: (it: ItemCandidate) => Certainty): (Pick & T) | undefined {
    let doubtful: (Pick & T) | undefined;
    for (const candidate of group) {
      const certainty = test(candidate);
      if (certainty === "no") continue;
      const visible = candidate.inTrait || isVisible(this.db, candidate.def, this.module);
      const pick = { ...extra, candidate, visible };
      if (!visible) this.hidden ??= pick;
      else if (isUnstable(this.db, candidate.def, this.module)) this.unstable ??= pick;
      else if (certainty === "yes") return pick;
      else doubtful ??= pick;
    }
    return doubtful;
  }

  get fallback(): (Pick & T) | undefined {
    return this.unstable ?? this.hidden;
  }
}

export function pickMethod(
  table: InferenceTable,
  scope: Scope,
  derefs: Autoderef,
  name: string,
): MethodPick | undefined {
  const { db } = table;
  const steps = derefs.all();
  const extensions = traitCandidates(db, scope, name).filter(({ def }) => isMethod(db, def));
  const groups = [inherentMethods(table, steps, name), extensions];
  const last = steps[steps.length - 1];
  // The compiler rejects `1.pow(2)`; the methods of the fallback type are still the best guess.
  const guesses =
    isVariable(last) && !isOpenVariable(last) ? inherentMethods(table, [isIntegral(last) ? I32 : F64], name) : [];
  const chooser = new Chooser<{ form: ReceiverForm }>(db, scope.module);
  const forms = receiverForms(steps);
  for (const round of [groups, [guesses]]) {
    for (const form of forms) {
      for (const group of round) {
        if (group.length === 0) continue;
        const pick = chooser.choose(group, { form }, (candidate) => methodApplies(table, candidate, form.ty));
        if (pick) return pick;
      }
    }
  }
  return chooser.fallback;
}

/** A function or constant. `ty` must be resolved at the top. */
export function pickAssociatedValue(table: InferenceTable, scope: Scope, ty: TyId, name: string): Pick | undefined {
  const { db } = table;
  const chooser = new Chooser<object>(db, scope.module);
  const choose = (group: readonly ItemCandidate[]): Pick | undefined =>
    chooser.choose(group, {}, (it) => (itemData(db, it.def).kind === "typeAlias" ? "no" : itemApplies(table, it, ty)));
  const inherent: ItemCandidate[] = [];
  addInherentCandidates(table, ty, name, inherent);
  return choose(inherent) ?? choose(traitCandidates(db, scope, name)) ?? chooser.fallback;
}

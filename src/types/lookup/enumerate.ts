/** Everything that is available on a type, for completion and for error a trait to import. */
import { addTo } from "../../base/collections";
import type { Db } from "../../inputs/db";
import { itemData } from "../../names";
import type { DefId } from "../../names/model/ids";
import type { Scope } from "../../names/model/scopes";
import { UNKNOWN } from "../model/build";
import type { FieldRef } from "../model/inference-result";
import { type TyId, rawTy } from "../model/ty";
import { signatureOf } from "../signatures/declarations";
import { withTable } from "../solver/environment";
import type { Certainty } from "../solver/goals";
import type { InferenceTable } from "../solver/table";
import { Autoderef } from "./autoderef";
import { fieldAt, fieldNames, isFieldVisible, typeOfField } from "./fields";
import { inherentMethods, isMethod, itemApplies, methodApplies, receiverForms } from "./probe";
import { type ItemCandidate, addInherentCandidates, candidatesOfTraits, isVisible, traitCandidates } from "./sources";

export interface LookupOptions {
  readonly name?: string;
  /** Looks only in these traits, whether or not they are in scope. */
  readonly traits?: readonly DefId[];
}

export interface AvailableItem {
  readonly def: DefId;
  readonly name: string;
  readonly trait: DefId | undefined;
  readonly visible: boolean;
  readonly derefs: number;
}

export interface AvailableField extends FieldRef {
  readonly name: string;
  readonly type: TyId;
  readonly visible: boolean;
  readonly derefs: number;
}

export function autoderef(db: Db, scope: Scope, ty: TyId): readonly TyId[] {
  return withTable(db, scope, (table) => new Autoderef(table, table.normalize(ty)).all().map(table.finish));
}

export function fieldsOn(db: Db, scope: Scope, ty: TyId): readonly AvailableField[] {
  return withTable(db, scope, (table) =>
    new Autoderef(table, table.normalize(ty)).all().flatMap((step, derefs) =>
      fieldNames(db, step).map((name, index) => {
        const field = fieldAt(step, index);
        const type = table.finish(typeOfField(table, field, rawTy(step).args));
        return { ...field, name, type, visible: isFieldVisible(db, scope, field.owner, index), derefs };
      }),
    ),
  );
}

function available(db: Db, scope: Scope, { def, owner, inTrait }: ItemCandidate, derefs: number): AvailableItem {
  const visible = inTrait || isVisible(db, def, scope.module);
  return { def, name: itemData(db, def).name, trait: inTrait ? owner : undefined, visible, derefs };
}

function extensions(table: InferenceTable, scope: Scope, { name, traits }: LookupOptions): ItemCandidate[] {
  return traits ? candidatesOfTraits(table.db, traits, name) : traitCandidates(table.db, scope, name);
}

/** In the order of lookup. A name comes again when a later method is shadowed by an earlier one. */
export function methodsOn(db: Db, scope: Scope, receiver: TyId, options: LookupOptions = {}): readonly AvailableItem[] {
  return withTable(db, scope, (table) => {
    const steps = new Autoderef(table, table.normalize(receiver)).all();
    const inherent = options.traits ? [] : inherentMethods(table, steps, options.name);
    const candidates = [...inherent, ...extensions(table, scope, options).filter(({ def }) => isMethod(db, def))];
    // Methods of one impl or trait that take `self` alike stand or fall together.
    const groups = new Map<string, ItemCandidate[]>();
    for (const it of candidates) addTo(groups, `${it.owner} ${it.self} ${signatureOf(db, it.def).params[0]}`, it);
    const found = new Map<DefId, AvailableItem>();
    for (const form of receiverForms(steps)) {
      for (const [key, group] of groups) {
        if (methodApplies(table, group[0], form.ty) === "no") continue;
        groups.delete(key);
        for (const it of group) if (!found.has(it.def)) found.set(it.def, available(db, scope, it, form.derefs));
      }
    }
    return [...found.values()];
  });
}

/** The functions, constants and types after `Type::`. Variants are not among them. */
export function associatedItemsOn(
  db: Db,
  scope: Scope,
  ty: TyId,
  options: LookupOptions = {},
): readonly AvailableItem[] {
  return withTable(db, scope, (table) => {
    const self = table.shallow(table.normalize(ty));
    if (self === UNKNOWN) return [];
    const candidates: ItemCandidate[] = [];
    if (!options.traits) addInherentCandidates(table, self, options.name, candidates);
    const verdicts = new Map<DefId, Certainty>();
    const found = new Map<DefId, AvailableItem>();
    for (const candidate of [...candidates, ...extensions(table, scope, options)]) {
      const verdict = verdicts.get(candidate.owner) ?? itemApplies(table, candidate, self);
      verdicts.set(candidate.owner, verdict);
      if (verdict !== "no") found.set(candidate.def, available(db, scope, candidate, 0));
    }
    return [...found.values()];
  });
}

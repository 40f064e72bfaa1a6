/** Unsizing: arrays to slices, values to trait objects, trait objects upwards, and the pointers that carry them. */
import { itemData, langItem } from "../../names";
import { crateOf } from "../../names/model/ids";
import { DYN_SELF, UNKNOWN, mapChildren, someType, substitute, traitRef, withDynSelf } from "../model/build";
import { type Predicate, type TyId, rawTy } from "../model/ty";
import { fieldTypes } from "../signatures/declarations";
import { genericsOf } from "../signatures/generics";
import { elaborate, predicatesOf } from "../signatures/predicates";
import { langNameOf } from "../signatures/traits";
import { implsFor, matchImplHeader } from "./impls";
import { MAX_TAIL_DEPTH, isSized } from "./sized";
import type { InferenceTable } from "./table";
import { isOpenVariable } from "./unifier";

/**
 * Whether a variable is known to be `Sized`. Going from `&_` to `&dyn Show` is then an unsizing, since the `_` cannot
 * be `dyn Show` itself.
 */
export type SizedTest = (variable: TyId) => boolean;

/** Bindings may be left behind on failure, so call it inside an attempt. */
export function unsize(
  table: InferenceTable,
  source: TyId,
  target: TyId,
  isSizedVariable?: SizedTest,
  depth = 0,
): boolean {
  const [from, to] = [table.shallow(source), table.shallow(target)];
  const [a, b] = [rawTy(from), rawTy(to)];
  if (b.kind === "slice") return a.kind === "array" && table.unify(a.args[0], b.args[0]);
  if (b.kind === "dyn") {
    if (a.kind === "dyn") return upcast(table, a.args, b.args);
    if (from === UNKNOWN || (isOpenVariable(from) ? !isSizedVariable?.(from) : !isSized(table, from))) return false;
    for (const bound of b.args) table.require(withDynSelf(bound, from));
    return true;
  }
  if (a.kind !== "adt" || b.kind !== "adt" || a.def !== b.def || itemData(table.db, a.def).kind !== "struct")
    return false;

  const fields = fieldTypes(table.db, a.def);
  const tail = fields.at(-1);
  if (tail === undefined || depth > MAX_TAIL_DEPTH) return false;
  // Only what the last field alone mentions may change: `S` in `struct Queue<S: Storage>(usize, S::Buffer)`.
  const changes = genericsOf(table.db, a.def).identity.map(
    (param) => fields.findIndex((field) => someType(field, (part) => part === param)) === fields.length - 1,
  );
  if (!changes.includes(true) || !a.args.every((arg, at) => changes[at] || table.unify(arg, b.args[at]))) return false;
  const [fromTail, toTail] = [table.instantiateDeclared(tail, a.args), table.instantiateDeclared(tail, b.args)];
  return unsize(table, fromTail, toTail, isSizedVariable, depth + 1);
}

function upcast(table: InferenceTable, from: readonly Predicate[], to: readonly Predicate[]): boolean {
  const available = elaborate(table.db, from);
  const normalize = (part: TyId): TyId => (someType(part, (it) => it === DYN_SELF) ? part : table.normalize(part));
  return to.every((wanted) =>
    available.some((bound) => bound !== UNKNOWN && table.unify(mapChildren(bound, normalize), wanted)),
  );
}

/** `CoerceUnsized` for a smart pointer such as `Box` or `Pin<Rc<_>>`. Call it inside an attempt. */
export function coerceUnsized(table: InferenceTable, source: TyId, target: TyId, isSizedVariable: SizedTest): boolean {
  const { db } = table;
  const [a, b] = [rawTy(table.shallow(source)), rawTy(table.shallow(target))];
  if (a.kind === "ref" || a.kind === "pointer") {
    const isPointer = b.kind === "pointer" || b.kind === a.kind;
    return isPointer && (a.mutable || !b.mutable) && unsize(table, a.args[0], b.args[0], isSizedVariable);
  }
  if (a.kind !== "adt" || b.kind !== "adt" || a.def !== b.def) return false;
  const trait = langItem(db, crateOf(table.environment.region), "coerce_unsized");
  if (trait === undefined) return false;
  const goal = traitRef(db, trait, [source, target]);
  const [impl] = implsFor(table, goal);
  const args = impl === undefined ? undefined : matchImplHeader(table, impl, goal);
  if (!args) return false;
  return predicatesOf(db, impl).every((clause) => {
    const { kind, def, args: operands } = rawTy(substitute(clause, args));
    if (kind !== "traitRef") return true;
    if (def === trait) return coerceUnsized(table, operands[0], operands[1], isSizedVariable);
    return langNameOf(db, def) !== "unsize" || unsize(table, operands[0], operands[1], isSizedVariable);
  });
}

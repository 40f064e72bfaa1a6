/** `Send`, `Unpin` and the like hold for a type when they hold for its parts, even through a cycle. */
import { itemData, membersOf } from "../../names";
import { hasUnknown, substitute, traitRef } from "../model/build";
import { type Predicate, type TyId, rawTy } from "../model/ty";
import { fieldTypes } from "../signatures/declarations";
import { clausesOf, intrinsicBounds } from "../signatures/predicates";
import { isAutoTrait, langNameOf } from "../signatures/traits";
import { isNegative } from "./candidates";
import { assumptionsOf } from "./environment";
import { implsFor, matchImplHeader } from "./impls";
import type { InferenceTable } from "./table";

/** Beyond this many parts the trait is taken to hold. */
const MAX_PARTS = 2000;

/**
 * `List: Send` needs itself, given `struct List(Option<Box<List>>)`. So the parts are walked here with a set of the
 * goals already seen, and the solver meets no cycle.
 */
export function holdsStructurally(table: InferenceTable, start: Predicate): boolean {
  return table.probe(() => {
    const goals = new Set([table.resolve(start)]);
    for (const goal of goals) {
      if (goals.size > MAX_PARTS) break;
      const needed = requirementsOf(table, goal, goal === table.resolve(start));
      if (!needed) return false;
      for (const next of needed) goals.add(table.resolve(next));
    }
    return true;
  });
}

/** The auto-trait goals that this one needs: `A: Send` and `B: Send` for `(A, B): Send`. Undefined if it fails. */
function requirementsOf(table: InferenceTable, goal: Predicate, isStart: boolean): readonly Predicate[] | undefined {
  const { db } = table;
  const { def: trait, args: goalArgs } = rawTy(goal);
  const self = goalArgs[0];
  const { kind, def, args } = rawTy(self);
  if (kind === "variable" || kind === "unknown") return [];
  if (kind === "param" || kind === "projection" || kind === "dyn") {
    return !isStart && table.evaluate(goal) !== "no" ? [] : undefined;
  }

  // `where Part<T>: Send` settles that part, whatever it holds.
  const isAssumed = (clause: Predicate): boolean =>
    rawTy(clause).kind === "traitRef" && !hasUnknown(clause) && table.unify(clause, goal);
  if (assumptionsOf(db, table.environment).some(isAssumed)) return [];

  for (const impl of implsFor(table, goal)) {
    const implArgs = matchImplHeader(table, impl, goal);
    if (!implArgs) continue;
    if (isNegative(table, impl)) return undefined;
    const clauses = clausesOf(db, impl).filter((clause) => rawTy(clause).kind === "traitRef");
    const needed = clauses.map((clause) => table.normalize(substitute(clause, implArgs)));
    const isAuto = (clause: Predicate): boolean => isAutoTrait(db, rawTy(clause).def);
    return needed.every((clause) => isAuto(clause) || table.evaluate(clause) !== "no")
      ? needed.filter(isAuto)
      : undefined;
  }

  const forAll = (parts: readonly TyId[]): Predicate[] => parts.map((part) => traitRef(db, trait, [part]));
  switch (kind) {
    case "adt": {
      if (langNameOf(db, def) === "phantom_data") return forAll(args);
      const owners = itemData(db, def).kind === "enum" ? membersOf(db, def).ids : [def];
      return forAll(owners.flatMap((owner) => fieldTypes(db, owner)).map((it) => table.instantiateDeclared(it, args)));
    }
    case "ref":
    case "pointer":
    case "slice":
    case "array":
      return forAll([args[0]]);
    case "tuple":
      return forAll(args);
    case "asyncBlock":
      return langNameOf(db, trait) === "unpin" ? undefined : [];
    case "opaque": {
      // The type behind `impl Trait` is not looked at, so the goal holds, except `Unpin` for an `async fn`'s future.
      const data = itemData(db, def);
      const isPinned = data.kind === "fn" && data.async && langNameOf(db, trait) === "unpin";
      return isPinned && !intrinsicBounds(db, self).includes(goal) ? undefined : [];
    }
    default:
      return [];
  }
}

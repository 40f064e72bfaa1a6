/** `Send`, `Unpin` and the like hold for a type when they hold for its parts, even through a cycle. */
import { itemData, membersOf } from "../../names";
import type { DefId } from "../../names/model/ids";
import { UNKNOWN, hasUnknown, substitute, traitRef } from "../model/build";
import { type Predicate, type TyId, rawTy } from "../model/ty";
import { fieldTypes, signatureOf } from "../signatures/declarations";
import { clausesOf, intrinsicBounds } from "../signatures/predicates";
import { isAutoTrait, langNameOf, traitOfItem } from "../signatures/traits";
import { isNegative } from "./candidates";
import { contentsOf, typeBehind } from "./contents";
import { assumptionsOf } from "./environment";
import { implsFor, matchImplHeader } from "./impls";
import type { InferenceTable } from "./table";

/** Beyond this many parts the trait is taken to hold. */
const MAX_PARTS = 2000;

/** A goal that another one needs, and why. */
export interface Subgoal {
  readonly predicate: Predicate;
  readonly via:
    | { readonly kind: "impl"; readonly impl: DefId }
    /** `owner` is the struct, union or variant. */
    | { readonly kind: "field"; readonly owner: DefId; readonly index: number }
    /** Of what a closure or a future holds. */
    | { readonly kind: "held"; readonly index: number }
    /** An element, a referent, or the type behind `impl Trait`. */
    | { readonly kind: "part" };
}

const PART = { kind: "part" } as const;

/**
 * The way to the nearest part that lacks the trait, if there is one. It is empty if the type itself does.
 *
 * `List: Send` needs itself, given `struct List(Option<Box<List>>)`. So the parts are walked here with a set of the
 * goals already seen, and the solver meets no cycle.
 */
export function structuralFailure(table: InferenceTable, start: Predicate): Subgoal[] | undefined {
  return table.probe(() => {
    const goals = new Map<Predicate, { parent: Predicate; via: Subgoal["via"] } | undefined>();
    for (const [goal, from] of goals.set(table.resolve(start), undefined)) {
      if (goals.size > MAX_PARTS) break;
      const needed = subgoalsOf(table, goal, from === undefined);
      for (const { predicate, via } of needed ?? []) {
        const next = table.resolve(predicate);
        if (!goals.has(next)) goals.set(next, { parent: goal, via });
      }
      if (needed) continue;
      const way: Subgoal[] = [];
      for (let predicate = goal, step = from; step; predicate = step.parent, step = goals.get(predicate)) {
        way.unshift({ predicate, via: step.via });
      }
      return way;
    }
    return undefined;
  });
}

/** The auto-trait goals that this one needs: `A: Send` and `B: Send` for `(A, B): Send`. Undefined if it fails. */
function subgoalsOf(table: InferenceTable, goal: Predicate, isStart: boolean): readonly Subgoal[] | undefined {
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
      ? needed.filter(isAuto).map((predicate) => ({ predicate, via: { kind: "impl", impl } }))
      : undefined;
  }

  const about = (part: TyId, via: Subgoal["via"] = PART): Subgoal => ({ predicate: traitRef(db, trait, [part]), via });
  const isUnpin = langNameOf(db, trait) === "unpin";
  switch (kind) {
    case "adt": {
      if (langNameOf(db, def) === "phantom_data") return [about(args[0])];
      const owners = itemData(db, def).kind === "enum" ? membersOf(db, def).ids : [def];
      return owners.flatMap((owner) =>
        fieldTypes(db, owner).map((ty, index) =>
          about(table.instantiateDeclared(ty, args), { kind: "field", owner, index }),
        ),
      );
    }
    case "ref":
    case "pointer":
    case "slice":
    case "array":
      return [about(args[0])];
    case "tuple":
      return args.map((element) => about(element));
    case "closure":
    case "asyncBlock":
      if (kind === "asyncBlock" && isUnpin) return undefined;
      return contentsOf(self).map((held, index) => about(held, { kind: "held", index }));
    case "opaque": {
      if (intrinsicBounds(db, self).some((bound) => bound === goal || bound === UNKNOWN)) return [];
      const data = itemData(db, def);
      const isFuture =
        data.kind === "fn" && data.async && rawTy(signatureOf(db, def).returns).index === rawTy(self).index;
      if (isFuture && isUnpin && traitOfItem(db, def) === undefined) return undefined;
      const hidden = table.environment.revealing ? typeBehind(table, self) : UNKNOWN;
      return hidden === undefined ? undefined : [about(hidden)];
    }
    default:
      return [];
  }
}

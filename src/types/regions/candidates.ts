/** Finds what makes a trait bound hold. The erased solver chooses; here that choice is matched again, with regions. */
import { getOrAdd } from "../../base/collections";
import { oncePer } from "../../base/once";
import type { DefId } from "../../names/model/ids";
import { hasUnknown } from "../model/build";
import type { ItemRef } from "../model/inference-result";
import { type Predicate, rawTy } from "../model/ty";
import { bySpecificity, hasDefaultItems, isNegative } from "../solver/candidates";
import { withTable } from "../solver/environment";
import { implsFor, matchImplHeader, requireImplClauses } from "../solver/impls";
import { lookupKey } from "./assumptions";
import { lifetimesOf, regionClauses, regionTraitRef } from "./declarations";
import { intrinsicClauses, isOutlives } from "./implied";
import { type Arguments, NONE, type Region, type RegionTy, STATIC, tupleOf } from "./model";
import { instantiate, normalized } from "./normalize";
import { prove } from "./prove";
import { equate, haveSameHead, opened } from "./relate";
import type { RegionTable } from "./table";

export interface ImplMatch extends Arguments {
  readonly impl: DefId;
}

const memosOf = oncePer((_: RegionTable) => ({
  chosen: new Map<Predicate, ItemRef | undefined>(),
  matched: new Map<string, ImplMatch | undefined>(),
}));

/**
 * The where clause, or the bound of the subject's own, that says `goal` once lifetimes are erased, with variables for
 * what it binds. `goal` is a trait reference or a projection.
 */
export function assumedPredicate(table: RegionTable, goal: RegionTy): RegionTy | "ambiguous" | undefined {
  const { db, owner } = table;
  const isProjection = rawTy(goal.ty).kind === "projection";
  const key = lookupKey(db, owner, isProjection ? tupleOf(goal.args) : goal);
  const fits = ({ args: [predicate] }: RegionTy): boolean => {
    const about = rawTy(predicate.ty).kind === "equals" ? predicate.args[0] : predicate;
    if (isOutlives(predicate) || !haveSameHead(about, goal)) return false;
    return lookupKey(db, owner, isProjection ? tupleOf(about.args) : about) === key;
  };
  const written = table.clauses.traits.get(isProjection ? goal.ty : key);
  const clauses = written ?? intrinsicClauses(db, goal.args[0]).filter(fits);
  if (clauses.length !== 1) return clauses.length === 0 ? undefined : "ambiguous";
  return opened(table, normalized(table, clauses[0]), false)[0];
}

function chooseImpl(table: RegionTable, erasedGoal: Predicate, thorough = false): ItemRef | undefined {
  const found = withTable(
    table.db,
    table.scope,
    (solver) => {
      const goal = solver.normalize(erasedGoal);
      const attempt = (def: DefId): ItemRef | [] =>
        solver.probe(() => {
          let args: ItemRef["args"] | undefined;
          const setUp = (): boolean =>
            (args = matchImplHeader(solver, def, goal)) !== undefined && requireImplClauses(solver, def, args);
          return solver.prove(setUp) === "no" || !args ? [] : { def, args: args.map(solver.finish) };
        });
      return bySpecificity(solver, implsFor(solver, goal))
        .filter((impl) => !isNegative(solver, impl))
        .flatMap(attempt);
    },
    { thorough },
  );
  if (found.length === 0 && !thorough) return chooseImpl(table, erasedGoal, true);
  // Impls may differ in their lifetimes alone, as those for `fn(T)` and `fn(&T)` do.
  return found.slice(1).every(({ def }) => hasDefaultItems(table.db, def)) ? found[0] : undefined;
}

/** Matches the impl for a trait reference against it, and proves the impl's own clauses. */
export function matchImpl(table: RegionTable, goal: RegionTy): ImplMatch | undefined {
  const { chosen, matched } = memosOf(table);
  const key = `${goal.ty} ${table.identityOf(goal)}`;
  if (matched.has(key)) return matched.get(key);
  const item = hasUnknown(goal.ty) ? undefined : getOrAdd(chosen, goal.ty, () => chooseImpl(table, goal.ty));
  const header = item && regionTraitRef(table.db, item.def);
  if (!item || !header) return undefined;
  const match = { impl: item.def, ...argumentsByHeader(table, item, header, goal) };
  matched.set(key, match);
  // The clauses go first, since they may give a closure the signature that the header asks about.
  for (const clause of regionClauses(table.db, item.def)) prove(table, instantiate(table, clause, match));
  equate(table, instantiate(table, header, match), goal);
  return match;
}

/** Takes each parameter from the first place that has it in the header, which saves a variable and two constraints. */
export function argumentsByHeader(
  table: RegionTable,
  { def, args }: ItemRef,
  header: RegionTy,
  actual: RegionTy,
): Arguments {
  const [regions, types]: [(Region | undefined)[], (RegionTy | undefined)[]] = [[], []];
  const visit = (declared: RegionTy, given: RegionTy): void => {
    const { kind, index } = rawTy(declared.ty);
    if (kind === "param" && given.escaping.length === 0) types[index] ??= given;
    if (kind === "param" || kind === "projection" || !haveSameHead(declared, given)) return;
    declared.regions.forEach((region, at) => {
      if (region > STATIC && given.regions[at] >= STATIC) regions[region - 1] ??= given.regions[at];
    });
    (given.waiting ? NONE : declared.args).forEach((part, at) => visit(part, given.args[at]));
  };
  visit(header, actual);
  return {
    regions: lifetimesOf(table.db, def).map((_, at) => regions[at] ?? table.newRegion()),
    args: args.map((arg, at) => types[at] ?? table.fresh(arg)),
  };
}

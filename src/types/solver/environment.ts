/** What a goal may assume: the where clauses of an item, and the impls visible from a place. */
import { getOrAdd } from "../../base/collections";
import { sameElements } from "../../base/equality";
import type { Db } from "../../inputs/db";
import { enclosingBlocks } from "../../names";
import { type DefId, crateOf, rootModule } from "../../names/model/ids";
import type { Scope } from "../../names/model/scopes";
import { defineQuery, defineState } from "../../query";
import { UNKNOWN, subjectOf } from "../model/build";
import { Has, type Predicate, has, rawTy, withVariables } from "../model/ty";
import { clausesOf, elaborate } from "../signatures/predicates";
import { InferenceTable } from "./table";

export const NO_OWNER = -1 as DefId;

interface Circumstances {
  /** The item whose where clauses hold, or `NO_OWNER`. */
  readonly owner: DefId;
  /** The innermost block with items, or else the crate's root. */
  readonly region: DefId;
  /**
   * Takes the clauses as written. To turn `T::Item: Copy` into `u8: Copy` where `T: Iterator<Item = u8>`, the solver
   * needs assumptions, and the normalised ones do not exist yet.
   */
  readonly raw: boolean;
  /**
   * Whether a goal with an open variable looks at the impls of every dependency. That loads them all, so inference
   * first makes do with the crates that the goal names, and is thorough only if that goes wrong.
   */
  readonly thorough: boolean;
  /** Whether auto traits look behind `impl Trait`. That reads other bodies, which inference must never do. */
  readonly revealing: boolean;
}

export type Rigour = Partial<Pick<Circumstances, "thorough" | "revealing">>;

/** Interned, so `===` compares environments. */
export interface Environment extends Circumstances {
  /**
   * This environment without its where clauses; undefined if it has no owner. A goal that they cannot affect, such as
   * `String: Clone`, is asked there, so that all functions share one memo.
   */
  readonly bare: Environment | undefined;
}

const environments = defineState(() => new Map<string, Environment>());

function environmentOf(db: Db, { owner, region, raw, thorough, revealing }: Circumstances): Environment {
  return getOrAdd(environments(db), `${owner} ${region} ${raw} ${thorough} ${revealing}`, () => {
    const bare =
      owner === NO_OWNER ? undefined : environmentOf(db, { owner: NO_OWNER, region, raw: false, thorough, revealing });
    return { owner, region, raw, thorough, revealing, bare };
  });
}

export function environmentAt(db: Db, { module, owner }: Scope, rigour: Rigour = {}): Environment {
  return environmentOf(db, {
    owner: owner ?? NO_OWNER,
    region: enclosingBlocks(db, module)[0] ?? rootModule(crateOf(module)),
    raw: false,
    thorough: rigour.thorough ?? false,
    revealing: rigour.revealing ?? false,
  });
}

const writtenAssumptions = defineQuery("writtenAssumptions", {
  compute: (db: Db, owner: DefId): readonly Predicate[] => elaborate(db, clausesOf(db, owner)),
  equals: sameElements,
});

const normalAssumptions = defineQuery("normalAssumptions", {
  compute(db: Db, owner: DefId): readonly Predicate[] {
    const written = writtenAssumptions(db, owner);
    if (!written.some((clause) => has(clause, Has.projection))) return written;
    return withVariables(() => {
      const region = rootModule(crateOf(owner));
      const table = new InferenceTable(
        db,
        environmentOf(db, { owner, region, raw: true, thorough: false, revealing: false }),
      );
      const normal = written.map((clause) => table.normalizePredicate(clause));
      table.settle();
      // A clause that fails to normalise holds `{unknown}`, which matches everything. So it stays as written.
      const finished = normal.map(table.finish).map((clause, at) => (has(clause, Has.unknown) ? written[at] : clause));
      return [...new Set(finished)];
    });
  },
  equals: sameElements,
});

/** May contain `UNKNOWN`, for a bound that does not resolve. */
export function assumptionsOf(db: Db, { owner, raw }: Environment): readonly Predicate[] {
  if (owner === NO_OWNER) return [];
  return raw ? writtenAssumptions(db, owner) : normalAssumptions(db, owner);
}

/** Whether a clause such as `u32: From<T>` could answer a goal that names no generic parameter. */
export const assumesAboutConcreteTypes = defineQuery("assumesAboutConcreteTypes", {
  compute: (db: Db, owner: DefId): boolean =>
    writtenAssumptions(db, owner).some((clause) => clause !== UNKNOWN && !isAboutParam(clause)),
});

function isAboutParam(clause: Predicate): boolean {
  let subject = rawTy(subjectOf(clause));
  while (subject.kind === "projection") subject = rawTy(subject.args[0]);
  return subject.kind === "param";
}

/** Runs `work` with a table for a place. Its result must hold no variables. */
export function withTable<T>(db: Db, scope: Scope, work: (table: InferenceTable) => T, rigour?: Rigour): T {
  return withVariables(() => work(new InferenceTable(db, environmentAt(db, scope, rigour))));
}

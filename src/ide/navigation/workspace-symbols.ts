/** Finds items by a fuzzy match on their names. */
import fuzzysort from "fuzzysort";
import { type Crate, isMainUnit } from "../../inputs/crate-graph";
import type { Db } from "../../inputs/db";
import {
  type DefId,
  defMapOf,
  exportsOf,
  hasMembers,
  isPrimitive,
  kindOf,
  membersOf,
  nameOf,
  pathOf,
  rootModule,
} from "../../names";
import { Semantics } from "../../semantics";
import { uniqueBy } from "../../base/collections";
import { type ItemSymbol, symbolOf } from "./symbols";

export interface SymbolSearch {
  readonly allKinds: boolean;
  readonly dependencies: boolean;
  readonly limit: number;
}

const TYPE_KINDS = new Set(["struct", "enum", "union", "trait", "typeAlias"]);

function itemsOf(db: Db, crate: Crate, withMembers: boolean): DefId[] {
  const items = crate.readOnly
    ? exportsOf(db, crate.id).map(({ def }) => def)
    : defMapOf(db, rootModule(crate.id)).defs;
  return items
    .filter((def) => !isPrimitive(def))
    .flatMap((def) => (withMembers && hasMembers(db, def) ? [def, ...membersOf(db, def).ids] : def));
}

function search(db: Db, query: string, { allKinds, dependencies, limit }: SymbolSearch): DefId[] {
  const qualifiers = query.split("::");
  const name = qualifiers.pop() ?? "";
  // A dependency's own dependencies are not the user's to name, and each would have to be summarised.
  const direct = new Set(
    db.graph.crates.flatMap((crate) =>
      crate.origin === "workspace" ? crate.dependencies.map((each) => each.crate) : [],
    ),
  );
  const crates = db.graph.crates.filter((crate) =>
    crate.origin === "workspace" ? isMainUnit(crate) : dependencies && direct.has(crate.id),
  );
  const candidates = [...new Set(crates.flatMap((crate) => itemsOf(db, crate, allKinds)))]
    .map((def) => ({ def, name: nameOf(db, def) }))
    .filter((item) => item.name !== "" && item.name !== "_" && (allKinds || TYPE_KINDS.has(kindOf(db, item.def))))
    .filter(({ def }) => qualifiers.every((qualifier) => qualifier === "" || pathOf(db, def).includes(qualifier)));
  if (name === "") return candidates.slice(0, limit).map(({ def }) => def);
  const found = fuzzysort.go(name, candidates, { key: "name", limit, threshold: 0 }).map(({ obj }) => obj.def);
  fuzzysort.cleanup();
  return found;
}

/** A `#` in the query widens it to every kind of item, and a `*` to the dependencies. */
export function workspaceSymbols(db: Db, written: string, defaults: SymbolSearch): ItemSymbol[] {
  const query = written.replace(/[#*\s]/g, "");
  const allKinds = defaults.allKinds || written.includes("#");
  const options = { ...defaults, allKinds, dependencies: defaults.dependencies || written.includes("*") };
  let defs = search(db, query, options);
  if (defs.length === 0 && !allKinds) defs = search(db, query, { ...options, allKinds: true });
  const sema = new Semantics(db);
  const symbols = defs.flatMap((def) => symbolOf(sema, def) ?? []);
  return uniqueBy(symbols, ({ name, file, focus }) => `${name} ${focus.start} ${file}`);
}

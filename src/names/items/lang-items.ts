/** Finds the items of std that the language itself refers to. */
import { sameData } from "../../base/equality";
import { type CrateId, isBasicCrate } from "../../inputs/crate-graph";
import type { Db } from "../../inputs/db";
import { defineQuery, defineState } from "../../query";
import { itemData } from ".";
import { membersOf } from "./members";
import { type DefId, crateOf, rootModule } from "../model/ids";
import { findAttr } from "../model/items";
import { kindOf, summaryOf } from "../registry";
import { entryIn, hasScope } from "../resolve/lookup";
import { defMapOf, finishedWorld } from "../scopes";
import { textOfItem } from "../sources";

export function hasMembers(db: Db, def: DefId): boolean {
  const kind = kindOf(db, def);
  return kind === "enum" || kind === "trait" || kind === "impl";
}

function mayDefineLangItems(db: Db, crate: CrateId): boolean {
  const { origin, dependencies } = db.crate(crate);
  return origin === "std" || dependencies.length === 0;
}

/** Reading the members of every impl is most of the work on a library, so only those that may be lang items are. */
export function hasEagerMembers(db: Db, def: DefId): boolean {
  if (kindOf(db, def) !== "impl") return hasMembers(db, def);
  return mayDefineLangItems(db, crateOf(def)) && /\blang\s*=/.test(textOfItem(db, def));
}

export const liveLangItems = defineQuery("langItems", {
  compute(db: Db, crate: CrateId): ReadonlyMap<string, DefId> {
    const items = new Map<string, DefId>();
    if (!mayDefineLangItems(db, crate)) return items;
    for (const outer of defMapOf(db, rootModule(crate)).defs) {
      for (const def of hasEagerMembers(db, outer) ? [outer, ...membersOf(db, outer).ids] : [outer]) {
        const name = findAttr(itemData(db, def), "lang")?.text;
        if (name !== undefined) items.set(name, def);
      }
    }
    return items;
  },
  equals: sameData,
});

const standardCrates = defineState((_db: Db): CrateId[][] => []);

/** `core`, `alloc` and `std` as `crate` sees them, or the crate itself if it has no dependencies. */
export function standardCratesOf(db: Db, crate: CrateId): readonly CrateId[] {
  return (standardCrates(db)[crate] ??= [...db.crate(crate).dependencies.map((dependency) => dependency.crate), crate]
    .filter((id) => {
      const each = db.crate(id);
      return each.origin === "std" ? isBasicCrate(each) : id === crate && each.dependencies.length === 0;
    })
    .sort((a, b) => a - b));
}

export function langItem(db: Db, crate: CrateId, name: string): DefId | undefined {
  for (const id of standardCratesOf(db, crate)) {
    const found = (summaryOf(db, id)?.langItems() ?? liveLangItems(db, id)).get(name);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** An item by its path, such as `["core", "iter", "IntoIterator"]`. */
export function stdItem(db: Db, crate: CrateId, [first, ...rest]: readonly string[]): DefId | undefined {
  const root = standardCratesOf(db, crate).find((id) => db.crate(id).name === first);
  let def = root === undefined ? undefined : rootModule(root);
  for (const name of rest) {
    if (def === undefined) break;
    if (hasScope(db, def)) {
      const entry = entryIn(finishedWorld(db), def, name);
      def = (entry?.type ?? entry?.value ?? entry?.macro)?.def;
    } else {
      const members = hasMembers(db, def) ? membersOf(db, def) : undefined;
      def = members?.ids[members.names.indexOf(name)];
    }
  }
  return def;
}

/** Whether the crate turns on a nightly feature, which may lift a rule. */
export function usesFeature(db: Db, crate: CrateId, features = /./): boolean {
  const { attrs } = itemData(db, rootModule(crate));
  return attrs.some(({ name, text = "" }) => name === "feature" && features.test(text));
}

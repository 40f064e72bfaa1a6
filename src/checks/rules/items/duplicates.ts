/** Finds the names that one item declares twice: among its fields, members or generic parameters. */
import type { Db } from "../../../inputs/db";
import * as names from "../../../names";
import type { DefId, ItemData } from "../../../names";
import { isSeenAsCompiled } from "../../silence/declarations";
import { type Report, namePart, siteOf } from "../../report";
import { fieldPart, genericParamPart } from "./parts";

/** Each element whose key came up before, paired with the first that had it. An empty key is no key. */
export function repeats<T>(elements: readonly T[], keyOf: (element: T) => string): [first: T, again: T][] {
  if (elements.length < 2) return [];
  const firsts = new Map<string, T>();
  const found: [T, T][] = [];
  for (const element of elements) {
    const key = keyOf(element);
    const first = firsts.get(key);
    if (first !== undefined) found.push([first, element]);
    else if (key !== "") firsts.set(key, element);
  }
  return found;
}

const FIRST = "first declared here";

function checkMembers(db: Db, def: DefId, data: ItemData, reports: Report[]): void {
  const slotOf = (member: DefId): string => {
    const name = names.nameOf(db, member);
    return name === "" || name === "_" ? "" : `${name} ${names.kindOf(db, member) === "typeAlias"}`;
  };
  for (const [first, again] of repeats(names.membersOf(db, def).ids, slotOf)) {
    if (!isSeenAsCompiled(db, first) || !isSeenAsCompiled(db, again)) continue;
    reports.push({
      id: "duplicate-definition",
      code: data.kind !== "impl" ? "E0428" : data.trait ? "E0201" : "E0592",
      message: `\`${names.nameOf(db, again)}\` is defined more than once in this ${data.kind}`,
      site: siteOf(db, again),
      part: namePart,
      related: [{ at: first, part: namePart, message: FIRST }],
    });
  }
}

function checkGenerics(db: Db, def: DefId, reports: Report[]): void {
  const params = names
    .genericOwners(db, def)
    .toReversed()
    .flatMap((owner) => {
      const data = names.itemData(db, owner);
      return "generics" in data ? data.generics.params.map((param, index) => ({ ...param, owner, index })) : [];
    });
  for (const [first, { owner, index, name, kind }] of repeats(params, (param) => param.name)) {
    if (owner !== def) continue;
    const isOuter = first.owner !== def;
    reports.push({
      id: "duplicate-generic-param",
      code: isOuter && kind === "lifetime" ? "E0496" : "E0403",
      message: `\`${name}\` is already a generic parameter of this ${isOuter ? names.kindOf(db, first.owner) : "item"}`,
      site: siteOf(db, def),
      part: genericParamPart(db, def, index),
      related: [{ at: first.owner, part: genericParamPart(db, first.owner, first.index), message: FIRST }],
    });
  }
}

/** A `macro` item, unlike `macro_rules!`, keeps the names that it declares apart from all others. */
export function hasHygienicItems(db: Db, def: DefId): boolean {
  return names.usesFeature(db, names.crateOf(def), /decl_macro/);
}

export function checkDuplicates(db: Db, def: DefId, data: ItemData, reports: Report[]): void {
  const found: Report[] = [];
  if (names.hasMembers(db, def)) checkMembers(db, def, data, found);
  if ("generics" in data && data.generics.params.length > 0) checkGenerics(db, def, found);
  const fields = "fields" in data ? data.fields : [];
  for (const [first, again] of repeats([...fields.keys()], (at) => fields[at].name)) {
    found.push({
      id: "duplicate-field",
      code: "E0124",
      message: `the field \`${fields[again].name}\` is declared more than once`,
      site: siteOf(db, def),
      part: fieldPart(db, def, again, "name"),
      related: [{ at: def, part: fieldPart(db, def, first, "name"), message: FIRST }],
    });
  }
  if (found.length > 0 && !hasHygienicItems(db, def)) for (const report of found) reports.push(report);
}

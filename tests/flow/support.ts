import { readFileSync } from "node:fs";
import {
  type DefId,
  bodyWithMap,
  canHaveBody,
  defMapOf,
  hasMembers,
  membersOf,
  nameOf,
  rootModule,
  sourceText,
} from "../../src/names";
import type { BodyNode } from "../../src/types";
import type { Fixture } from "../support/fixture";

export function itemsOf({ db }: Fixture, crate: ReturnType<Fixture["crate"]>): DefId[] {
  const { defs } = defMapOf(db, rootModule(crate));
  return defs.flatMap((def) => (hasMembers(db, def) ? [def, ...membersOf(db, def).ids] : [def]));
}

export function bodiesOf(fixture: Fixture): DefId[] {
  return itemsOf(fixture, fixture.crate()).filter((def) => canHaveBody(fixture.db, def));
}

export function itemNamed(fixture: Fixture, name: string): DefId {
  const def = itemsOf(fixture, fixture.crate()).find((each) => nameOf(fixture.db, each) === name);
  if (def === undefined) throw new Error(`the fixture has no item ${name}`);
  return def;
}

/** The text of a part of a body, and the whole line that it starts on. */
export function written({ db }: Fixture, def: DefId, at: BodyNode): { text: string; line: string } {
  const { map } = bodyWithMap(db, def);
  const { source, start, end } = "expr" in at ? map.exprs[at.expr] : map.pats[at.pat];
  const all = sourceText(db, source);
  return {
    text: all.slice(start, end),
    line: all
      .slice(all.lastIndexOf("\n", start) + 1)
      .split("\n")[0]
      .trim(),
  };
}

export function program(name: string): string {
  return readFileSync(new URL(`programs/${name}.rs`, import.meta.url), "utf8");
}

/** The comments in the programs are the codes that rustc gives for them. */
export function commentedLines(source: string): string[] {
  return source
    .split("\n")
    .flatMap((line) => (line.includes(" // ") ? [line.trim()] : []))
    .sort();
}

/** What the attributes around a place say of the level of each lint. */
import { getOrAdd } from "../../base/collections";
import { sameData } from "../../base/equality";
import type { Db } from "../../inputs/db";
import { parseAttribute, splitArguments } from "../../macros";
import { type SourceId, cfgOf, crateOf, sourceOf } from "../../names";
import { defineQuery } from "../../query";
import { type Located, Semantics, beside, callOf } from "../../semantics";
import type * as ast from "../../syntax";

export type Level = "allow" | "warn" | "deny";
/** In the order in which they apply: outermost first. */
type Rules = readonly (readonly [lint: string, Level])[];

const LEVELS: Readonly<Record<string, Level | undefined>> = {
  allow: "allow",
  expect: "allow",
  warn: "warn",
  deny: "deny",
  forbid: "deny",
};

const CASE_GROUPS = ["nonstandard_style", "bad_style"];
const GROUPS: Readonly<Record<string, readonly string[] | undefined>> = {
  unused_variables: ["unused"],
  unused_mut: ["unused"],
  unused_imports: ["unused"],
  unused_must_use: ["unused"],
  unused_assignments: ["unused"],
  unreachable_code: ["unused"],
  unreachable_patterns: ["unused"],
  non_snake_case: CASE_GROUPS,
  non_camel_case_types: CASE_GROUPS,
  non_upper_case_globals: CASE_GROUPS,
  unsafe_op_in_unsafe_fn: ["rust_2024_compatibility"],
};

function rulesIn(db: Db, source: SourceId, attributes: readonly string[]): Rules {
  return attributes
    .filter((text) => /allow|expect|warn|deny|forbid|automatically_derived/.test(text))
    .flatMap((text) => parseAttribute(text, cfgOf(db, crateOf(source))))
    .flatMap(({ path, args }): Rules => {
      if (path === "automatically_derived") return [["unused", "allow"]];
      const level = LEVELS[path];
      return level && args ? splitArguments(args).map(({ text }) => [text.replace(/\s+/g, ""), level]) : [];
    });
}

/** What holds at the top of a file, before its own attributes. Spares parsing the files above it again. */
const rulesAbove = defineQuery("lintRulesAbove", {
  compute(db: Db, file: SourceId): Rules {
    const sema = new Semantics(db);
    const declaration = callOf(sema, file);
    if (declaration) return new LintLevels(sema).rulesAt(declaration);
    const given = db.crate(crateOf(file)).attributes ?? [];
    return rulesIn(
      db,
      file,
      given.map((text) => `#[${text}]`),
    );
  },
  equals: sameData,
});

export class LintLevels {
  private readonly known = new Map<ast.SyntaxNode, Rules>();

  constructor(private readonly sema: Semantics) {}

  rulesAt(located: Located): Rules {
    const { sema } = this;
    const { source, node } = located;
    return getOrAdd(this.known, node, () => {
      const isFile = sourceOf(sema.db, source).kind === "file";
      const outer = node.parent ? beside(located, node.parent) : isFile ? undefined : callOf(sema, source);
      const inherited = outer ? this.rulesAt(outer) : isFile ? rulesAbove(sema.db, source) : [];
      const attributes = [...node.attrs, ...node.innerAttrs].map(({ text }) => text);
      return attributes.length === 0 ? inherited : [...inherited, ...rulesIn(sema.db, source, attributes)];
    });
  }

  levelAt(located: Located, lint: string): Level {
    const rules = this.rulesAt(located);
    const levelOf = (wanted: readonly string[]): Level | undefined =>
      rules.findLast(([name]) => wanted.includes(name))?.[1];
    const level = levelOf([lint, ...(GROUPS[lint] ?? [])]) ?? "warn";
    return level === "warn" ? (levelOf(["warnings"]) ?? level) : level;
  }
}

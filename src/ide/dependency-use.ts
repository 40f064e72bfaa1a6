/** Which of its dependencies a crate's code names, macros included, and which other crates it seems to name. */
import { isOneOf } from "../base/tags";
import { type Crate, type CrateId, type Dependency, isMainUnit } from "../inputs/crate-graph";
import type { Db } from "../inputs/db";
import { type SourceId, cfgOf, crateOf, filesOfCrate, fullUsePath, isActive, rootModule, sourceText } from "../names";
import { type Located, Semantics, beside, classify, classifyPath, isTurnedOff } from "../semantics";
import type * as ast from "../syntax";
import { rangesOfWord } from "./references/search";
import { isInTest } from "./references/usage-kinds";
import { CrateSurvey } from "./stats/crate-survey";

export interface DependencyUse {
  readonly crate: string;
  /** The package's target, such as `bin tool`, or the build system's label. */
  readonly target: string | undefined;
  readonly used: readonly string[];
  readonly testOnly: readonly string[];
  /** Named only in code that `cfg` turns off. */
  readonly otherCfg: readonly string[];
  /** Declared, and named by no target of the package. */
  readonly unused: readonly string[];
  readonly undeclared: readonly string[];
}

/** Weakest first. */
const NEEDS = ["none", "otherCfg", "testOnly", "used"] as const;
type Need = (typeof NEEDS)[number];

function sourcesOfCrate(db: Db, crate: Crate): SourceId[] {
  const survey = new CrateSurvey(db, crate.id);
  survey.resolveItems();
  survey.lowerBodies();
  return [...new Set([...[...filesOfCrate(db, crate.id).values()].flat(), ...survey.expansions])];
}

function needAt(sema: Semantics, token: Located<ast.SyntaxToken>, { crate }: Dependency): Need {
  const parent = beside(token, token.node.parent);
  const occurrence = classify(sema, token).find(
    ({ definition }) => definition.kind === "def" && definition.def === rootModule(crate),
  );
  const isOff = isTurnedOff(sema, parent);
  // Rules that are never called, and code that is off, can only be judged by their spelling.
  const looksLikePath =
    token.node.nextNonTrivia?.text.startsWith(":") && !token.node.previousNonTrivia?.text.endsWith(":");
  if (isOff) return occurrence || looksLikePath ? "otherCfg" : "none";
  if (occurrence) return isInTest(sema, { occurrence }) ? "testOnly" : "used";
  return looksLikePath && token.node.parent.closest("MacroRules", "MacroDef") ? "used" : "none";
}

function needOf(sema: Semantics, sources: readonly SourceId[], dependency: Dependency): Need {
  let strongest = 0;
  for (const source of sources) {
    for (const { start } of rangesOfWord(sourceText(sema.db, source), dependency.name)) {
      const node = sema.root(source).tokenAt(start, "right");
      if (node?.kind === "ident")
        strongest = Math.max(strongest, NEEDS.indexOf(needAt(sema, { source, node }, dependency)));
      if (NEEDS[strongest] === "used") return "used";
    }
  }
  return NEEDS[strongest];
}

/** Lower-case first segments that mean nothing. */
function undeclaredIn(sema: Semantics, source: SourceId): string[] {
  const names: string[] = [];
  sema.root(source).walk((node) => {
    if (node.kind === "Attr" || node.kind === "TokenTree" || !isActive(node, cfgOf(sema.db, crateOf(source))))
      return false;
    const first =
      node.kind === "ExternCrate" ? node.nameRef : node.kind === "Path" ? node.segments[0]?.nameRef : undefined;
    if (!first?.firstToken || !/^[a-z]/.test(first.ident) || first.ident === "self") return true;
    const tree = node.parent?.kind === "UseTree" ? node.parent : undefined;
    const startsPath =
      node.kind !== "Path" ||
      (tree
        ? fullUsePath(tree).filter((name) => name !== "::").length === node.segments.length
        : node.segments.length > 1);
    const meanings =
      node.kind === "Path"
        ? classifyPath(sema, { source, node }, 1)
        : classify(sema, { source, node: first.firstToken });
    if (startsPath && meanings.length === 0) names.push(first.ident);
    return true;
  });
  return names;
}

export function dependencyUse(db: Db): DependencyUse[] {
  const crates = db.graph.crates.filter(isMainUnit);
  const reports = crates.map((crate) => {
    const sema = new Semantics(db);
    const sources = sourcesOfCrate(db, crate);
    const isTestTarget = isOneOf(crate.target?.kind ?? crate.labelled?.kind, "test", "bench", "example");
    const needs = crate.dependencies
      .filter((dependency) => db.crate(dependency.crate).origin !== "std")
      .map((dependency) => {
        const need = needOf(sema, sources, dependency);
        return { ...dependency, need: need === "used" && isTestTarget ? "testOnly" : need };
      });
    return { crate, needs, undeclared: [...new Set(sources.flatMap((source) => undeclaredIn(sema, source)))].sort() };
  });

  return reports.map(({ crate, needs, undeclared }) => {
    const manifest = crate.target?.manifest;
    // A manifest declares a dependency for all of its targets at once, and each of those may use its library.
    const siblings = reports.filter(
      (other) => other.crate === crate || (manifest !== undefined && other.crate.target?.manifest === manifest),
    );
    const isSame = (a: CrateId, b: CrateId): boolean => db.crate(a).rootFile === db.crate(b).rootFile;
    const isNeeded = (id: CrateId): boolean =>
      siblings.some(
        (other) =>
          isSame(other.crate.id, id) ||
          other.needs.some(({ crate: target, need }) => isSame(target, id) && need !== "none"),
      );
    const named = (wanted: Need): string[] =>
      needs
        .filter(({ crate: id, need }) => need === wanted && (wanted !== "none" || !isNeeded(id)))
        .map(({ name }) => name)
        .sort();
    const target = crate.target ? `${crate.target.kind} ${crate.target.name}` : crate.labelled?.label;
    return {
      crate: crate.name,
      target,
      used: named("used"),
      testOnly: named("testOnly"),
      otherCfg: named("otherCfg"),
      unused: named("none"),
      undeclared,
    };
  });
}

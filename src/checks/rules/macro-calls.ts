/** Reports the imports, modules and macros that name resolution could not deal with. */
import { posix } from "node:path";
import type { Db } from "../../inputs/db";
import * as names from "../../names";
import type { DefId, Expansions, Problem, SourceId } from "../../names";
import { syntaxErrors } from "../../syntax";
import { type Unresolved, followQualifier, hasRealStd, isCertainlyUnresolved } from "../silence/certainty";
import { type Part, type Report, namePart } from "../report";
import { similarName } from "../spelling";
import { importSegment } from "./imports";
import { hasMisplacedDerive, isWellFormed } from "./items/derives";
import { namesIn } from "./absent-names";
import { checkMacroUse } from "./item-uses";

/** What these give depends on the environment and the files of a build, which are not ours to see. */
const ENVIRONMENT_ERROR = /environment variable|OUT_DIR|is not supported/;

function failureOf(db: Db, id: SourceId, parses: boolean): string | undefined {
  const source = names.sourceOf(db, id);
  if (source.kind !== "expansion") return undefined;
  const { error } = names.expansionOf(db, id);
  if (error === undefined) {
    const [first] = parses ? [] : syntaxErrors(names.syntaxOf(db, id), 2015);
    return first && `the expansion has a syntax error: ${first.message}`;
  }
  const data = names.itemData(db, source.macro);
  const { incomplete, origin } = db.crate(names.crateOf(source.macro));
  const builtin = data.kind === "macro" ? data.builtin : undefined;
  if (names.procMacroUnavailable(db, source.macro) || (builtin && ENVIRONMENT_ERROR.test(error))) return undefined;
  if (source.parent !== undefined && hasMisplacedDerive(names.entryOf(db, source.parent, source.key))) return undefined;
  if (incomplete && (origin !== "std" || !builtin)) return undefined;
  // Among items, an argument that calls one of the user's macros cannot be expanded first.
  if (builtin && source.fragment === "items" && names.macroInput(db, id).text.includes("!(")) return undefined;
  return error;
}

function unresolvedReport(db: Db, problem: Unresolved): Report {
  const { kind, source, key, module } = problem;
  const { index, container } = followQualifier(db, module, problem.path, kind === "unresolvedImport");
  const path = problem.path[0] === "::" ? problem.path.slice(1) : problem.path;
  const name = path[index] ?? "";
  const isLast = index === path.length - 1;
  const namespace = !isLast ? "type" : kind === "unresolvedImport" ? undefined : "macro";
  const similar = (): string | undefined => {
    const candidates = [namesIn(db, { module }, container, namespace)];
    for (let at: DefId | undefined = module; namespace === "macro" && at !== undefined; at = names.parentOf(db, at)) {
      if (names.isModuleKind(names.kindOf(db, at)))
        candidates.push(names.moduleScope(db, at).textualMacros.map((macro) => macro.name));
    }
    return similarName(name, candidates.flat());
  };
  const common = { site: { source, key }, similar };
  const written = path.join("::");
  if (kind === "unresolvedImport") {
    const where = index === 0 ? "" : ` in \`${path[index - 1]}\``;
    const message = `unresolved import \`${written}\`: cannot find \`${name}\`${where}`;
    return { id: "unresolved-import", message, ...common, part: importSegment(problem.index, index) };
  }
  if (kind === "unresolvedMacro") {
    const part: Part = (node) => (node.kind === "MacroCall" ? node.path?.segments[index] : undefined);
    return { id: "unresolved-macro-call", message: `cannot find macro \`${written}!\``, ...common, part };
  }
  const attribute = names.entryOf(db, source, key)?.macroAttrs[problem.index];
  const message = `cannot find ${attribute?.derive ? "derive macro" : "attribute"} \`${written}\``;
  const part: Part = (node) => {
    const { spans, macroAttrSpans } = names.layoutOf(db, source);
    const span = macroAttrSpans.get(key)?.[problem.index];
    const offset = span && node.source.indexOf(name, span.start + node.start - (spans.get(key)?.start ?? 0));
    return offset === undefined || offset < 0 ? undefined : { start: offset, end: offset + name.length };
  };
  return { id: "unresolved-macro-call", message, ...common, part };
}

/** A crate may register tools of its own, whose attributes nothing defines. */
function mayBeToolAttribute(db: Db, { kind, source, path }: Unresolved): boolean {
  if (kind !== "unresolvedAttribute") return false;
  const root = names.rootSource(names.crateOf(source));
  const isNightly = names.usesFeature(db, names.crateOf(source));
  return isNightly || (path.length > 1 && names.sourceText(db, root).includes("register_tool"));
}

function problemReport(db: Db, problem: Problem): Report | undefined {
  const site = { source: problem.source, key: problem.key };
  switch (problem.kind) {
    case "unresolvedModule": {
      const files = problem.candidates;
      const folder = posix.dirname(names.fileOf(db, problem.source));
      const tried = files.map((file) => `\`${posix.relative(folder, file)}\``).join(" or ");
      const message = files.some((file) => names.fileExists(db, file))
        ? `the module includes itself through ${tried}`
        : `file not found for the module: expected ${tried}`;
      return { id: "unresolved-module", message, site, part: namePart, files };
    }
    case "unresolvedCrate": {
      const entry = names.entryOf(db, problem.source, problem.key);
      const name = entry?.kind === "externCrate" ? entry.crate : "";
      // The toolchain has more crates than the ones that we load.
      if (/^(|std|core|alloc|test|proc_macro|libc|unwind|compiler_builtins|panic_\w+|rustc_\w+)$/.test(name))
        return undefined;
      return { id: "unresolved-extern-crate", message: `cannot find crate \`${name}\``, site, part: namePart };
    }
    case "unresolvedInclude": {
      const span = names.spanOf(db, problem.source, problem.key);
      const argument = names.sourceText(db, problem.source).slice(span?.focusStart, span?.focusEnd);
      return argument.includes("!") ? undefined : { id: "macro-error", message: "cannot read the file", site };
    }
    case "macroLimit":
      return { id: "macro-error", message: `macro expansion stopped: ${problem.message}`, site };
    default:
      if (problem.kind === "unresolvedAttribute" && !isWellFormed(problem.path)) return undefined;
      return isCertainlyUnresolved(db, problem) && !mayBeToolAttribute(db, problem)
        ? unresolvedReport(db, problem)
        : undefined;
  }
}

/** `parses` says that no expansion can have a syntax error, which spares looking. */
export function checkExpansions(
  db: Db,
  { expansions, problems }: Expansions,
  parses: boolean,
  reports: Report[],
): void {
  for (const problem of problems) {
    const report = problemReport(db, problem);
    if (report) reports.push(report);
  }
  for (const id of expansions) {
    checkMacroUse(db, id, reports);
    if (parses && !names.expansionOutcome(db, id).failed) continue;
    const message = failureOf(db, id, parses || !hasRealStd(db, names.crateOf(id)));
    if (message !== undefined) reports.push({ id: "macro-error", message, site: { expansion: id } });
  }
}

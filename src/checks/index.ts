/**
 * The server's own diagnostics.
 *
 * Invariant: whatever is reported, the compiler would report too. Where anything is unknown, nothing is said.
 */
import { uniqueBy } from "../base/collections";
import { isOneOf } from "../base/tags";
import { type FilePath, type FileRange, type TextRange, encloses, meetsAny } from "../base/text";
import { type Db, fileText } from "../inputs/db";
import * as names from "../names";
import {
  type Located,
  Semantics,
  type SkipListener,
  beside,
  descend,
  logSkipped,
  orSkip,
  subjectOfItem,
  writtenSpan,
} from "../semantics";
import { DIAGNOSTICS, type DiagnosticId, type Severity } from "./catalogue";
import { isCheckable } from "./silence/certainty";
import { clearOfSyntaxErrors, oncePerCauseInDerives, outsideFailedCalls } from "./silence/consequences";
import { type Checked, checkAll } from "./items";
import { LintLevels } from "./silence/lint-levels";
import { type Finding, locate, locateRelated, nodeOfSite } from "./locate";
import type { Report } from "./report";
import { borrowReports } from "./rules/borrows";
import { conditionalSyntax } from "./rules/conditional-syntax";
import { isUnlinked } from "./rules/unlinked";
import { unusedImports } from "./unused-imports";

export interface DiagnosticOptions {
  /** Codes or names. */
  readonly disabled?: readonly string[];
  readonly styleLints?: boolean;
  /** Leaves out the borrow checker, which is the dearest check. */
  readonly withoutBorrows?: boolean;
}

export interface Diagnostic extends TextRange {
  readonly id: DiagnosticId;
  /** The compiler's, where it has one. */
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  /** Editors show it faded. */
  readonly unnecessary?: boolean;
  /** Editors strike it through. */
  readonly deprecated?: boolean;
  readonly related?: readonly (FileRange & { readonly message: string })[];
}

/** A diagnostic with what it was made from. */
export interface Fault extends Diagnostic {
  readonly finding: Finding;
}

function plain(id: DiagnosticId, { start, end }: TextRange, message: string, code?: string): Diagnostic {
  const { codes, severity, unnecessary, deprecated } = DIAGNOSTICS[id];
  return { id, code: code ?? codes[0] ?? id, severity, message, start, end, unnecessary, deprecated };
}

function isShown(
  { id, code }: Pick<Diagnostic, "id" | "code">,
  { disabled = [], styleLints }: DiagnosticOptions,
): boolean {
  return !disabled.includes(id) && !disabled.includes(code) && (styleLints === true || !DIAGNOSTICS[id].style);
}

function unusedImportFindings(
  sema: Semantics,
  root: Located,
  file: FilePath,
  checked: readonly Checked[],
  onSkip: SkipListener,
  ranges?: readonly TextRange[],
): Finding[] {
  const uses = checked
    .flatMap((each) => each.uses)
    .filter(({ source, entry }) => {
      const node = ranges && nodeOfSite(sema, { source, key: entry.key })?.node;
      return !ranges || (node !== undefined && meetsAny(node, ranges));
    });
  return unusedImports(sema, root.source, uses, onSkip).map(({ use, leaf }) => ({
    file,
    start: leaf.start,
    end: leaf.end,
    node: beside(root, leaf),
    report: {
      id: "unused-imports",
      message: `unused import \`${leaf.text}\``,
      site: { source: use.source, key: use.entry.key },
    },
  }));
}

/** A macro that copies a variable may well use only one of the copies. */
function isOneOfSeveralCopies(sema: Semantics, root: Located, { node, end }: Finding): boolean {
  const token = node.source === root.source ? undefined : root.node.tokenAt(end, "left");
  return token !== undefined && descend(sema, beside(root, token)).length > 1;
}

/**
 * The compiler keeps quiet about `let $name` in another crate's macro, but not about a whole `$pat` of the user's.
 * A `$pat` that is one name leaves no mark in the expansion, and is taken for the former.
 */
function isDeclaredByForeignMacro(db: Db, { report, node: { source, node } }: Finding): boolean {
  if (report.id !== "unused-variables") return false;
  const isLoneName = node.kind === "IdentPat" && node.name?.start === node.start;
  const { start } = isLoneName && node.parent?.kind === "LetStmt" ? node.parent : node;
  return isWrittenByForeignMacro(db, source, start);
}

/** In `$place = $value` both ends are the user's, but the assignment is the macro's. */
function isJoinedByForeignMacro(db: Db, { report, node: { source, node } }: Finding): boolean {
  if (!isOneOf(report.id, "unused-assignments", "unreachable-patterns")) return false;
  return [...node.tokens()].some(({ start }) => isWrittenByForeignMacro(db, source, start));
}

function isWrittenByForeignMacro(db: Db, source: names.SourceId, offset: number): boolean {
  const writer = names.hygieneOf(db, source, offset);
  return writer !== undefined && names.crateOf(writer.macro) !== names.crateOf(source);
}

/** A field or parameter may have an `#[allow]` of its own. */
function markedNode({ node, part }: Finding): Located {
  return part && encloses(node.node, part) ? beside(node, node.node.covering(part)) : node;
}

interface Examination {
  readonly checked: readonly Checked[];
  readonly faults: readonly Fault[];
}

/** With `ranges`, only the items that touch one are looked at. */
export function examine(
  sema: Semantics,
  file: FilePath,
  options: DiagnosticOptions,
  ranges?: readonly TextRange[],
  onSkip = logSkipped,
): Examination {
  const { db } = sema;
  const root = sema.file(file);
  if (!root || !isCheckable(db, names.crateOf(root.source))) return { checked: [], faults: [] };
  const checked = checkAll(db, root.source, ranges, onSkip);
  const levels = new LintLevels(sema);
  const isWanted = (id: DiagnosticId): boolean =>
    isShown({ id, code: DIAGNOSTICS[id].codes.length === 1 ? DIAGNOSTICS[id].codes[0] : id }, options);
  const ofBorrows = ({ borrower }: Checked): readonly Report[] =>
    (borrower !== undefined &&
      !options.withoutBorrows &&
      orSkip(
        onSkip,
        () => subjectOfItem(db, borrower),
        () => borrowReports(db, borrower),
      )) ||
    [];
  const reports = [...checked.flatMap((each) => each.reports), ...checked.flatMap(ofBorrows)];
  const findings = [
    ...reports.flatMap((report) => (isWanted(report.id) || report.id === "macro-error" ? locate(sema, report) : [])),
    ...(isWanted("unused-imports") ? unusedImportFindings(sema, root, file, checked, onSkip, ranges) : []),
  ].filter((finding) => finding.file === file);

  const faults = oncePerCauseInDerives(db, outsideFailedCalls(findings)).flatMap((finding): Fault | [] => {
    const { report } = finding;
    const fault = { ...plain(report.id, finding, report.message, report.code), finding };
    const { lint, style, inAnyCopy } = DIAGNOSTICS[report.id];
    if (!lint) return fault;
    const level = levels.levelAt(markedNode(finding), style ? "clippy::redundant_else" : fault.code);
    if (level === "allow" || isDeclaredByForeignMacro(db, finding) || isJoinedByForeignMacro(db, finding)) return [];
    if (!inAnyCopy && isOneOfSeveralCopies(sema, root, finding)) return [];
    return level === "deny" ? { ...fault, severity: "error" } : fault;
  });
  const distinct = uniqueBy(faults, ({ id, start, end }) => `${id} ${start} ${end}`).filter((it) =>
    isShown(it, options),
  );
  const clear = new Set(
    clearOfSyntaxErrors(
      root.node,
      distinct.map(({ finding }) => finding),
    ),
  );
  return { checked, faults: distinct.filter(({ finding }) => clear.has(finding)) };
}

function inactiveCode(sema: Semantics, root: Located, file: FilePath, checked: readonly Checked[]): Diagnostic[] {
  const { db } = sema;
  const { tree, inactive, text } = names.layoutOf(db, root.source);
  const inBodies = checked.flatMap((each) => each.inactive.flatMap((range) => writtenSpan(db, range) ?? []));
  const ranges = tree.inactive
    ? [{ start: 0, end: text.length }]
    : [...inactive, ...inBodies.filter((it) => it.file === file)];
  return uniqueBy(ranges, ({ start }) => start).flatMap((range) => {
    // A macro may put the user's code under a `cfg` of its own.
    const condition = /^[^]{0,400}?#!?\[\s*(cfg\s*\([^\]]*\)|test|bench)\s*\]/.exec(
      text.slice(range.start, range.end),
    )?.[1];
    const reason = condition === undefined ? "" : `: \`${condition.replace(/\s+/g, " ")}\` does not hold`;
    return text[range.start] === "#" || tree.inactive ? plain("inactive-code", range, `code is inactive${reason}`) : [];
  });
}

/** Each tries every name in scope. The quick fix is offered for the later faults too. */
const MAX_SUGGESTIONS = 50;

function withSuggestions(faults: readonly Fault[]): Fault[] {
  let tried = 0;
  return faults
    .toSorted((a, b) => a.start - b.start)
    .map((fault) => {
      const { similar } = fault.finding.report;
      const name = similar && tried++ < MAX_SUGGESTIONS ? similar() : undefined;
      return name === undefined ? fault : { ...fault, message: `${fault.message}; did you mean \`${name}\`?` };
    });
}

function withRelated(sema: Semantics, { finding, ...diagnostic }: Fault): Diagnostic {
  const related = (finding.report.related ?? []).flatMap((each) => {
    const range = locateRelated(sema, each);
    return range ? { ...range, message: each.message } : [];
  });
  return related.length > 0 ? { ...diagnostic, related } : diagnostic;
}

/** All but the syntax errors that need no project. `onSkip` hears of each item whose analysis fails. */
export function diagnostics(
  db: Db,
  file: FilePath,
  options: DiagnosticOptions = {},
  onSkip = logSkipped,
): Diagnostic[] {
  const sema = new Semantics(db);
  const root = sema.file(file);
  let found: Diagnostic[] = [];
  if (root) {
    const { checked, faults } = examine(sema, file, options, undefined, onSkip);
    found = [
      ...withSuggestions(faults).map((fault) => withRelated(sema, fault)),
      ...(isCheckable(db, names.crateOf(root.source)) ? conditionalSyntax(db, root) : []).map((problem) =>
        plain("syntax-error", problem, problem.message),
      ),
      ...inactiveCode(sema, root, file, checked),
    ];
  } else if (isUnlinked(db, file)) {
    const text = fileText(db, file) ?? "";
    const { 0: line = "", index: start = 0 } = /\S.*/.exec(text) ?? {};
    const firstLine = { start, end: start + line.length };
    found = [plain("unlinked-file", firstLine, "this file is in no module tree, so it is not compiled or analysed")];
  }
  return found.filter((diagnostic) => isShown(diagnostic, options)).sort((a, b) => a.start - b.start || a.end - b.end);
}

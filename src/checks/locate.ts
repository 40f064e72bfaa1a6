/** From a report to the text that the user wrote. Of the faults in a macro's own code, only `inMacros` ones are shown. */
import { type FileRange, type TextRange, encloses } from "../base/text";
import { type SourceId, type SourceRange, bodyWithMap, sourceOf, spanOf } from "../names";
import {
  type Located,
  type Semantics,
  beside,
  callOf,
  callRange,
  declarationOf,
  nearestWrittenSpan,
  nodeAt,
  outOfBodies,
  rangeOf,
  writtenSpan,
} from "../semantics";
import * as ast from "../syntax";
import { inferBody, stripReferences } from "../types";
import { DIAGNOSTICS } from "./catalogue";
import type { Related, Report, Site } from "./report";

export interface Finding extends FileRange {
  readonly report: Report;
  /** The node of the report's site, which may be in an expansion. */
  readonly node: Located;
  /** The whole of a macro call that failed. Whatever else is found in there is only its consequence. */
  readonly failedCall?: TextRange;
}

function isPattern(node: ast.SyntaxNode): node is ast.Pat | ast.SelfParam {
  return ast.isPat(node) || node.kind === "SelfParam";
}

function isEntry(node: ast.SyntaxNode): node is ast.Item | ast.Variant {
  return ast.isItem(node) || node.kind === "Variant";
}

export function nodeOfSite(sema: Semantics, site: Site): Located | undefined {
  const { db } = sema;
  if ("expansion" in site) return callOf(sema, site.expansion);
  if ("key" in site) {
    const span = spanOf(db, site.source, site.key);
    return span && nodeAt(sema, { source: site.source, start: span.start, end: span.end }, isEntry);
  }
  const { map } = bodyWithMap(db, site.owner);
  const range = "expr" in site.at ? map.exprs[site.at.expr] : map.pats[site.at.pat];
  if (range.start === range.end) return undefined;
  // A bound in a range pattern is an expression that is written as a pattern.
  const isCode = (node: ast.SyntaxNode): node is ast.SyntaxNode => ast.isExpr(node) || isPattern(node);
  return nodeAt(sema, range, isCode);
}

function written(sema: Semantics, source: SourceId, { start, end }: TextRange): FileRange | undefined {
  return writtenSpan(sema.db, { source, start, end });
}

/** Climbs from a call that failed to the nearest one that the user wrote, and marks its name. */
function failedCall(sema: Semantics, report: Report): Finding | undefined {
  const { db } = sema;
  let { site } = report;
  for (let node = nodeOfSite(sema, site); node; node = nodeOfSite(sema, site)) {
    const call = node.node.kind === "MacroCall" ? node.node : undefined;
    const attribute: SourceRange | undefined = !call && "expansion" in site ? callRange(db, site.expansion) : undefined;
    const name = call?.path ? { source: node.source, start: call.path.start, end: call.path.end } : attribute;
    const visible = name && outOfBodies(db, name);
    const range = visible && writtenSpan(db, visible);
    if (range && isSpelledOut(sema, visible, range)) {
      return { ...range, report, node, failedCall: call && written(sema, node.source, call) };
    }
    if (sourceOf(db, node.source).kind === "file") break;
    site = { expansion: node.source };
  }
  return undefined;
}

/** A proc macro can give any token of its own the place of one of the user's. */
function isSpelledOut(sema: Semantics, { source, start, end }: SourceRange, range: FileRange): boolean {
  if (sourceOf(sema.db, source).kind === "file") return true;
  const bare = (text: string): string => ast.normalised(text).replace(/\br#|[^\p{L}\p{N}_]/gu, "");
  const original = sema.file(range.file)?.node.source.slice(range.start, range.end) ?? "";
  return bare(sema.root(source).source.slice(start, end).replace(/\x03./g, "")) === bare(original);
}

/** What the user wrote of a range, if the macro kept it as it was. */
function userSpan(sema: Semantics, range: SourceRange): FileRange | undefined {
  const visible = outOfBodies(sema.db, range);
  const found = visible && writtenSpan(sema.db, visible);
  return visible && found && isSpelledOut(sema, visible, found) ? found : undefined;
}

/** The innermost call around a source that the user wrote, whole and by name. Of an attribute, both are its path. */
function writtenCall(sema: Semantics, source: SourceId): { whole: FileRange; name: FileRange } | undefined {
  const { db } = sema;
  for (let call = callRange(db, source); call && sourceOf(db, source).kind !== "file"; call = callRange(db, source)) {
    const node = callOf(sema, source);
    const path = node?.node.kind === "MacroCall" ? node.node.path : undefined;
    const name = userSpan(sema, node && path ? rangeOf(beside(node, path)) : call);
    if (name) return { whole: (node && written(sema, node.source, node.node)) ?? name, name };
    source = outOfBodies(db, call)?.source ?? call.source;
  }
  return undefined;
}

/**
 * For a fault in a macro's own code: the argument that has the type at fault, or else the macro's name. In
 * `assert_eq!(count, "3")` the macro compares two variables of its own, but `"3"` is what is wrong.
 */
function inMacroCall(sema: Semantics, { site, actual }: Report, node: Located): FileRange | undefined {
  const call = writtenCall(sema, node.source);
  if (!call || !("owner" in site) || actual === undefined) return call?.name;
  const { map } = bodyWithMap(sema.db, site.owner);
  const suspects = inferBody(sema.db, site.owner).exprTypes.flatMap((ty, expr) => {
    const range = stripReferences(ty) === stripReferences(actual) ? userSpan(sema, map.exprs[expr]) : undefined;
    return range && range.file === call.whole.file && encloses(call.whole, range) && !encloses(range, call.name)
      ? range
      : [];
  });
  const own = userSpan(sema, { source: node.source, start: node.node.start, end: node.node.end });
  const outermost = suspects.filter(
    (range) => !suspects.some((other) => encloses(other, range) && !encloses(range, other)),
  );
  const isOne = outermost.every(({ start }) => start === outermost[0].start);
  return own ?? (isOne ? outermost[0] : undefined) ?? call.name;
}

export function locate(sema: Semantics, report: Report): Finding[] {
  if (report.id === "macro-error") return [failedCall(sema, report) ?? []].flat();
  const node = nodeOfSite(sema, report.site);
  if (!node) return [];
  const derive = "expansion" in report.site && !report.part ? callRange(sema.db, report.site.expansion) : undefined;
  const parts = [(report.part ? report.part(node.node) : node.node) ?? []].flat();
  const ranges =
    derive && node.node.kind !== "MacroCall"
      ? [derive]
      : parts.map(({ start, end }) => ({ source: node.source, start, end }));
  const found = ranges.flatMap((range) => userSpan(sema, range) ?? []);
  const inMacro = found.length === 0 && DIAGNOSTICS[report.id].inMacros ? inMacroCall(sema, report, node) : undefined;
  return (inMacro ? [inMacro] : found).map((range) => ({ ...range, report, node }));
}

export function locateRelated(sema: Semantics, { at, part }: Related): FileRange | undefined {
  const call = typeof at === "object" && "expansion" in at && !part ? callRange(sema.db, at.expansion) : undefined;
  if (call) return nearestWrittenSpan(sema.db, call);
  const found = typeof at === "number" ? declarationOf(sema, at) : nodeOfSite(sema, at);
  if (!found) return undefined;
  const { start, end } = [part?.(found.node) ?? []].flat()[0] ?? found.node;
  return nearestWrittenSpan(sema.db, { source: found.source, start, end });
}

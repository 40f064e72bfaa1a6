/** From a report to the text that the user wrote. Of the faults in a macro's own code, only `inMacros` ones are shown. */
import type { FileRange, TextRange } from "../base/text";
import { type SourceId, type SourceRange, bodyWithMap, sourceOf, spanOf } from "../names";
import {
  type Located,
  type Semantics,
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
import { DIAGNOSTICS } from "./catalogue";
import { isSpelledOut, placeInMacroCall, userSpan } from "./macro-places";
import type { Related, Report, Site } from "./report";

export interface Finding extends FileRange {
  readonly report: Report;
  /** The node of the report's site, which may be in an expansion. */
  readonly node: Located;
  /** What is marked in it. */
  readonly part?: TextRange;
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
  const first = nodeOfSite(sema, site);
  // A proc macro gives its `compile_error!` the place of the tokens that it objects to.
  const isCompileError =
    first?.node.kind === "MacroCall" && first.node.path?.segments.at(-1)?.nameRef?.ident === "compile_error";
  const given = isCompileError ? written(sema, first.source, first.node) : undefined;
  for (let node = nodeOfSite(sema, site); node; node = nodeOfSite(sema, site)) {
    const call = node.node.kind === "MacroCall" ? node.node : undefined;
    const attribute: SourceRange | undefined = !call && "expansion" in site ? callRange(db, site.expansion) : undefined;
    const name = call?.path ? { source: node.source, start: call.path.start, end: call.path.end } : attribute;
    const visible = name && outOfBodies(db, name);
    const range = visible && writtenSpan(db, visible);
    if (range && isSpelledOut(sema, visible, range)) {
      const place = node.source !== first?.source && given?.file === range.file ? given : range;
      return { ...place, report, node, failedCall: call && written(sema, node.source, call) };
    }
    if (sourceOf(db, node.source).kind === "file") break;
    site = { expansion: node.source };
  }
  return undefined;
}

function firstWrittenCall(sema: Semantics, { orCalls = [] }: Report): FileRange | undefined {
  for (const expansion of orCalls) {
    const call = callOf(sema, expansion);
    if (call?.node.kind !== "MacroCall") break;
    const range = userSpan(sema, rangeOf(call));
    if (range) return range;
  }
  return undefined;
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
  const found = ranges.flatMap((part) => {
    const range = userSpan(sema, part);
    return range ? { ...range, report, node, part } : [];
  });
  if (found.length > 0) return found;
  const range =
    DIAGNOSTICS[report.id].inMacros || report.unmet
      ? placeInMacroCall(sema, report, node, parts[0] ?? node.node)
      : firstWrittenCall(sema, report);
  return range ? [{ ...range, report, node }] : [];
}

export function locateRelated(sema: Semantics, { at, part }: Related): FileRange | undefined {
  const call = typeof at === "object" && "expansion" in at && !part ? callRange(sema.db, at.expansion) : undefined;
  if (call) return nearestWrittenSpan(sema.db, call);
  const found = typeof at === "number" ? declarationOf(sema, at) : nodeOfSite(sema, at);
  if (!found) return undefined;
  const { start, end } = [part?.(found.node) ?? []].flat()[0] ?? found.node;
  return nearestWrittenSpan(sema.db, { source: found.source, start, end });
}

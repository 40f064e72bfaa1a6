/** From a report to the text that the user wrote. A fault in what a macro wrote by itself has none, and is not shown. */
import type { FileRange, TextRange } from "../base/text";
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
  writtenSpan,
} from "../semantics";
import * as ast from "../syntax";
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

/** The call whose whole value an expression is. */
function callGiving(sema: Semantics, { source, node }: Located): Located | undefined {
  let at = node;
  while (at.parent && (at.parent.kind === "GroupExpr" || ("tailExpr" in at.parent && at.parent.tailExpr === at))) {
    at = at.parent;
  }
  const isWhole = at.kind === "MacroStmts" || at.parent?.kind === "ExprRoot";
  const call = isWhole ? callOf(sema, source) : undefined;
  return call?.node.parent?.kind === "MacroExpr" ? beside(call, call.node.parent) : undefined;
}

export function locate(sema: Semantics, report: Report): Finding[] {
  if (report.id === "macro-error") return [failedCall(sema, report) ?? []].flat();
  const site = nodeOfSite(sema, report.site);
  for (let node = site; node; node = report.id === "type-mismatch" ? callGiving(sema, node) : undefined) {
    const located = node;
    const parts = [(report.part && node === site ? report.part(node.node) : node.node) ?? []].flat();
    const found = parts.flatMap((part) => {
      const range = written(sema, located.source, part);
      const isOwn = range && isSpelledOut(sema, { source: located.source, start: part.start, end: part.end }, range);
      return isOwn ? { ...range, report, node: located } : [];
    });
    if (found.length > 0) return found;
  }
  return [];
}

export function locateRelated(sema: Semantics, { at, part }: Related): FileRange | undefined {
  const found = typeof at === "number" ? declarationOf(sema, at) : nodeOfSite(sema, at);
  if (!found) return undefined;
  const { start, end } = [part?.(found.node) ?? []].flat()[0] ?? found.node;
  return nearestWrittenSpan(sema.db, { source: found.source, start, end });
}

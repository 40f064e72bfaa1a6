/** From places in expansions and bodies back to the files that the user sees. */
import type { FileRange, TextRange } from "../base/text";
import type { Db } from "../inputs/db";
import { type SourceId, type SourceRange, definitionRangeIn, layoutOf, sourceOf, spanOf, stepUp } from "../names";
import * as ast from "../syntax";
import type { Located, Semantics } from "./semantics";

/** The same characters in the nearest source that is not a body. */
export function outOfBodies(db: Db, range: SourceRange): SourceRange | undefined {
  if (sourceOf(db, range.source).kind !== "body") return range;
  const step = stepUp(db, range);
  return step.kind === "copied" ? outOfBodies(db, step) : undefined;
}

/** The outermost node that has exactly this range and passes the test, else the nearest such node around it. */
export function nodeAt<Node extends ast.SyntaxNode>(
  sema: Semantics,
  range: SourceRange,
  test: (node: ast.SyntaxNode) => node is Node,
): Located<Node> | undefined {
  const visible = outOfBodies(sema.db, range);
  const node = visible && sema.root(visible.source).covering(visible).closest(test);
  return node && { source: visible.source, node };
}

/** The macro call, or the item under the attribute, that an expansion or included file comes from. */
export function callOf(sema: Semantics, id: SourceId): Located<ast.Item> | undefined {
  const { parent, key } = sourceOf(sema.db, id);
  const span = parent === undefined ? undefined : spanOf(sema.db, parent, key);
  return span && parent !== undefined
    ? nodeAt(sema, { source: parent, start: span.start, end: span.end }, ast.isItem)
    : undefined;
}

/** The node, its parent and so on, continuing from the root of an expansion at its call. */
export function* ancestorsThroughMacros(sema: Semantics, start: Located): Generator<Located> {
  for (let at: Located | undefined = start; at;) {
    const { source, node }: Located = at;
    yield at;
    if (node.parent) at = { source, node: node.parent };
    else at = node.kind === "SourceFile" ? undefined : callOf(sema, source);
  }
}

function inFile(db: Db, { source, start, end }: SourceRange): FileRange | undefined {
  const found = sourceOf(db, source);
  return found.kind === "file" ? { file: found.file, start, end } : undefined;
}

/** Where the user wrote a token that reached this place as a macro's argument; undefined if a macro wrote it. */
export function writtenRange(db: Db, range: SourceRange): FileRange | undefined {
  const step = stepUp(db, range);
  return step.kind === "copied" ? writtenRange(db, step) : inFile(db, range);
}

/** Like `writtenRange`, but a token that a `macro_rules!` wrote leads into its definition. */
export function spelledRange(db: Db, range: SourceRange): FileRange | undefined {
  const step = stepUp(db, range);
  if (step.kind === "madeUp") return inFile(db, range);
  const outer = step.kind === "copied" ? step : definitionRangeIn(db, step.macro, step);
  return outer && spelledRange(db, outer);
}

/** The call, or the path of the attribute or derive, in its parent source. */
export function callRange(db: Db, id: SourceId): SourceRange | undefined {
  const source = sourceOf(db, id);
  if (source.parent === undefined) return undefined;
  const layout = layoutOf(db, source.parent);
  const isAttribute = source.kind === "expansion" && source.attribute >= 0;
  const range = isAttribute ? layout.macroAttrSpans.get(source.key)?.[source.attribute] : layout.spans.get(source.key);
  return range && { source: source.parent, start: range.start, end: range.end };
}

/** The file range of any stretch of code, if the user wrote both its ends, in order, in one macro's arguments. */
export function writtenSpan(db: Db, range: SourceRange): FileRange | undefined {
  const { source, start, end } = range;
  const kind = sourceOf(db, source).kind;
  if (kind === "file") return inFile(db, range);
  if (kind === "body") {
    const step = stepUp(db, range);
    return step.kind === "copied" ? writtenSpan(db, step) : undefined;
  }
  const first = stepUp(db, { source, start, end: Math.min(start + 1, end) });
  const last = stepUp(db, { source, start: Math.max(end - 1, start), end });
  if (first.kind !== "copied" || last.kind !== "copied" || first.start > last.start) return undefined;
  return writtenSpan(db, { source: first.source, start: first.start, end: last.end });
}

/** `writtenSpan`, or failing that the nearest macro call that the user wrote. */
export function nearestWrittenSpan(db: Db, range: SourceRange): FileRange | undefined {
  const written = writtenSpan(db, range);
  if (written) return written;
  const visible = outOfBodies(db, range);
  const call = callRange(db, visible?.source ?? range.source);
  return call && nearestWrittenSpan(db, call);
}

export function rangeOf({ source, node }: { source: SourceId; node: TextRange }): SourceRange {
  return { source, start: node.start, end: node.end };
}

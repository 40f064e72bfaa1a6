/** Highlights what belongs with the token under the cursor. */
import { uniqueBy } from "../../base/collections";
import type { FilePosition, TextRange } from "../../base/text";
import { capturesOf, changesPlace, extentOfBorrow, useOf } from "../../flow";
import type { Db } from "../../inputs/db";
import type { SourceRange } from "../../names";
import {
  type Cursor,
  type Located,
  type Semantics,
  beside,
  classifyAt,
  descend,
  exprAt,
  nearestWrittenSpan,
  rangeOf,
  semanticsAt,
  writtenRange,
} from "../../semantics";
import type * as ast from "../../syntax";
import { isQuickToCheck, rangesOfExtent } from "../describe/extent-ranges";
import { type Point, awaitPoints, branchPoints, exitPoints, loopPoints } from "./control-points";
import { findUsages } from "./search";
import { accessOf } from "./usage-kinds";

export interface Highlight extends TextRange {
  readonly access?: "read" | "write";
}

export interface HighlightOptions {
  readonly references: boolean;
  readonly exitPoints: boolean;
  readonly breakPoints: boolean;
  readonly yieldPoints: boolean;
  readonly branchExitPoints: boolean;
  readonly closureCaptures: boolean;
  readonly borrows: boolean;
}

type Finder = readonly [keyof HighlightOptions, (sema: Semantics, owner: Located) => Point[]];

/** By a token's text and the kind of its parent. */
const FINDERS: Readonly<Record<string, Finder>> = {
  "fn Fn": ["exitPoints", exitPoints],
  "-> RetType": ["exitPoints", exitPoints],
  "return ReturnExpr": ["exitPoints", exitPoints],
  "? TryExpr": ["exitPoints", exitPoints],
  "async Fn": ["yieldPoints", awaitPoints],
  "async BlockExpr": ["yieldPoints", awaitPoints],
  "async ClosureExpr": ["yieldPoints", awaitPoints],
  "await AwaitExpr": ["yieldPoints", awaitPoints],
  "loop LoopExpr": ["breakPoints", loopPoints],
  "while WhileExpr": ["breakPoints", loopPoints],
  "for ForExpr": ["breakPoints", loopPoints],
  "break BreakExpr": ["breakPoints", loopPoints],
  "continue ContinueExpr": ["breakPoints", loopPoints],
  "if IfExpr": ["branchExitPoints", branchPoints],
  "match MatchExpr": ["branchExitPoints", branchPoints],
  "=> MatchArm": ["branchExitPoints", branchPoints],
};

/** The closure or async block that this `|` or `move` belongs to. */
function capturingCode({ text, parent }: ast.SyntaxToken): ast.SyntaxNode | undefined {
  if (parent.kind === "ParamList" && text.startsWith("|")) return parent.parent;
  return text === "move" && (parent.kind === "ClosureExpr" || parent.kind === "BlockExpr") ? parent : undefined;
}

/** Each captured variable where it is declared, and where the closure uses it. */
function captureHighlights(sema: Semantics, closure: Located, file: string): Highlight[] {
  const { db } = sema;
  const found = exprAt(sema, closure);
  if (!found) return [];
  const { owner, body, map } = found.code;
  const highlight = (origin: SourceRange | undefined, access?: Highlight["access"]): Highlight[] => {
    const range = origin && writtenRange(db, origin);
    return range?.file === file ? [{ start: range.start, end: range.end, access }] : [];
  };
  return capturesOf(db, owner, found.expr).flatMap(({ binding, uses }) => [
    ...body.bindings[binding].patterns.flatMap((pat) => highlight(map.bindingNames.get(pat))),
    ...uses.flatMap((use) => highlight(map.exprs[use], changesPlace(useOf(db, owner, use)) ? "write" : "read")),
  ]);
}

/** Where the borrow that a `&` or `&mut` makes is in force. */
function borrowHighlights(sema: Semantics, borrow: Located, file: string): Highlight[] {
  const found = exprAt(sema, borrow);
  if (!found || !isQuickToCheck(sema.db, found.code)) return [];
  const { code, expr } = found;
  const written = code.body.exprs[expr];
  const extent = extentOfBorrow(sema.db, code.owner, expr);
  const access = written.kind === "borrow" && written.mutable ? "write" : "read";
  return extent ? rangesOfExtent(sema, code, file, [extent]).map((range) => ({ ...range, access })) : [];
}

function relatedHighlights(sema: Semantics, cursor: Cursor, file: string, options: HighlightOptions): Highlight[] {
  const [copy] = descend(sema, cursor.token);
  const finder: Finder | undefined = FINDERS[`${copy.node.text} ${copy.node.parent.kind}`];
  if (finder) {
    const points = options[finder[0]] ? finder[1](sema, beside(copy, copy.node.parent)) : [];
    return points.flatMap((point) => {
      const range = nearestWrittenSpan(sema.db, rangeOf(point));
      return range?.file === file ? [{ start: range.start, end: range.end }] : [];
    });
  }
  const closure = options.closureCaptures ? capturingCode(copy.node) : undefined;
  if (closure) return captureHighlights(sema, beside(copy, closure), file);
  if (copy.node.parent.kind === "RefExpr")
    return options.borrows ? borrowHighlights(sema, beside(copy, copy.node.parent), file) : [];
  if (!options.references || copy.node.kind === "punct") return [];
  return cursor.occurrences
    .flatMap(({ definition }) => findUsages(sema, definition, { file }))
    .filter((usage) => usage.file === file)
    .map((usage) => ({ start: usage.start, end: usage.end, access: accessOf(usage) }));
}

export function highlights(db: Db, position: FilePosition, options: HighlightOptions): Highlight[] {
  const sema = semanticsAt(db, position);
  const cursor = classifyAt(sema, position);
  const found = cursor ? relatedHighlights(sema, cursor, position.file, options) : [];
  return uniqueBy(found, ({ start, end }) => `${start} ${end}`).sort((a, b) => a.start - b.start);
}

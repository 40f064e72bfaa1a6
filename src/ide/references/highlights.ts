/** Highlights what belongs with the token under the cursor. */
import { uniqueBy } from "../../base/collections";
import type { FilePosition, TextRange } from "../../base/text";
import type { Db } from "../../inputs/db";
import {
  type Cursor,
  type Located,
  Semantics,
  beside,
  classifyAt,
  descend,
  nearestWrittenSpan,
  rangeOf,
} from "../../semantics";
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
  if (!options.references || copy.node.kind === "punct") return [];
  return cursor.occurrences
    .flatMap(({ definition }) => findUsages(sema, definition, { file }))
    .filter((usage) => usage.file === file)
    .map((usage) => ({ start: usage.start, end: usage.end, access: accessOf(usage) }));
}

export function highlights(db: Db, position: FilePosition, options: HighlightOptions): Highlight[] {
  const sema = new Semantics(db);
  const cursor = classifyAt(sema, position);
  const found = cursor ? relatedHighlights(sema, cursor, position.file, options) : [];
  return uniqueBy(found, ({ start, end }) => `${start} ${end}`).sort((a, b) => a.start - b.start);
}

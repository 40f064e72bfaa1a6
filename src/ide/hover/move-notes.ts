/** What a hover on a variable says of its moves: those that lie behind this use, or else those that lie ahead. */
import { addTo } from "../../base/collections";
import { LineIndex } from "../../base/line-index";
import type { FilePosition } from "../../base/text";
import { type Move, type Ownership, isGone, ownershipOf, placeText } from "../../flow";
import type { BindingId, ExprId } from "../../names";
import { Code, type Meaning, type Semantics, writtenSpan } from "../../semantics";
import { siteOfMove } from "../describe/move-sites";

interface Fact {
  readonly move: Move;
  readonly verb: "moved" | "may have moved" | "moves" | "may move";
}

const MAX_LINES_LISTED = 5;

export function moveNote(sema: Semantics, { definition, declares }: Meaning, cursor: FilePosition): string | undefined {
  if (definition.kind !== "local") return undefined;
  const ownership = ownershipOf(sema.db, definition.owner, definition.binding);
  const root = sema.file(cursor.file);
  if (!root || !ownership?.moves.length) return undefined;
  const code = new Code(sema, definition.owner);
  const facts = declares ? factsAhead(ownership) : factsAtUse(ownership, useAt(sema, code, definition.binding, cursor));

  const index = new LineIndex(root.node.source);
  const linesByClause = new Map<string, number[]>();
  for (const { move, verb } of facts) {
    const range = siteOfMove(sema.db, code, move)?.range;
    if (range?.file !== cursor.file) continue;
    const subject = move.place.path.length === 0 ? "" : `\`${placeText(sema.db, ownership.flow, move.place)}\` `;
    addTo(linesByClause, `${subject}${verb}${destination(code, move)}`, index.lineOf(range.start) + 1);
  }
  const sentences = [...linesByClause].map(
    ([clause, lines]) => `${clause[0].toUpperCase()}${clause.slice(1)} on ${linesText(lines)}`,
  );
  return sentences.length === 0 ? undefined : sentences.join("\n\n");
}

/** A macro may copy the name under the cursor to several places. The first speaks for all. */
function useAt(
  { db }: Semantics,
  { body, map }: Code,
  binding: BindingId,
  { file, offset }: FilePosition,
): ExprId | undefined {
  const use = body.exprs.findIndex((expr, id) => {
    const span = expr.kind === "local" && expr.binding === binding ? writtenSpan(db, map.exprs[id]) : undefined;
    return span?.file === file && span.start <= offset && offset <= span.end;
  });
  return use < 0 ? undefined : (use as ExprId);
}

function factsAhead(ownership: Ownership, point?: Move["point"]): Fact[] {
  return ownership.movesFrom(point).map(({ move, isSure }) => ({ move, verb: isSure ? "moves" : "may move" }));
}

function factsAtUse(ownership: Ownership, use: ExprId | undefined): Fact[] {
  const point = use === undefined ? undefined : ownership.pointOfUse(use);
  const state = point && ownership.stateAt(point);
  if (!state) return [];
  if (state.moves.length === 0) return factsAhead(ownership, point);
  return state.moves.map((move) => ({ move, verb: isGone(state, move.place) ? "moved" : "may have moved" }));
}

function destination({ body }: Code, { at, place }: Move): string {
  const taker = "expr" in at && !place.written ? body.exprs[at.expr].kind : undefined;
  return taker === "closure" ? " into the closure" : taker === "block" ? " into the async block" : "";
}

function linesText(all: readonly number[]): string {
  const lines = [...new Set(all)].sort((a, b) => a - b);
  if (lines.length === 1) return `line ${lines[0]}`;
  if (lines.length > MAX_LINES_LISTED) return `lines ${lines.slice(0, MAX_LINES_LISTED).join(", ")}, …`;
  return `lines ${lines.slice(0, -1).join(", ")} and ${lines.at(-1)}`;
}

/** Hints for where the variables of a body are moved, and where they are dropped at the end of their scope. */
import { addTo, uniqueBy } from "../../base/collections";
import { isKind } from "../../base/tags";
import { type Flow, type Move, ownershipOf, placeText } from "../../flow";
import type { BindingId, ExprId } from "../../names";
import { type Code, codeAt, nearestWrittenSpan, rangeOf, writtenSpan } from "../../semantics";
import type * as ast from "../../syntax";
import { nameText } from "../describe/written-types";
import { siteOfMove } from "../describe/move-sites";
import type { Hints, InlayHint } from "./hint";

export function hintOwnership(hints: Hints, item: ast.Fn | ast.Const | ast.Static): void {
  const { db, options } = hints;
  const code = (options.moves || options.implicitDrops) && item.body && codeAt(hints.sema, hints.at(item.body));
  if (!code) return;
  const found: InlayHint[] = [];
  const unnamedMoves = new Map<number, string[]>();
  // Variables are dropped newest first.
  for (let binding = (code.body.bindings.length - 1) as BindingId; binding >= 0; binding--) {
    const { name, patterns } = code.body.bindings[binding];
    const isWritten = writtenSpan(db, code.map.pats[patterns[0]])?.file === hints.file.path;
    const ownership = isWritten ? ownershipOf(db, code.owner, binding) : undefined;
    if (!ownership) continue;
    const moves = options.moves ? ownership.moves : [];
    found.push(...moves.flatMap((move) => moveHint(hints, code, ownership.flow, move, unnamedMoves) ?? []));
    const drops = options.implicitDrops ? ownership.drops : [];
    const places = drops.flatMap(({ cause, at }) =>
      cause === "scopeEnd" && "expr" in at ? (placeOfDrop(hints, code, binding, at.expr) ?? []) : [],
    );
    for (const place of uniqueBy(places, ({ offset }) => offset))
      found.push({ ...place, kind: "other", label: [{ text: `drop(${nameText(name)})` }] });
  }
  for (const hint of uniqueBy(found, (each) => (each.label[0].text === "move" ? each.offset : each))) hints.add(hint);
  for (const [offset, places] of unnamedMoves) hintMovedList(hints, offset, [...new Set(places.reverse())].join(", "));
}

/** Where the text does not show what moves, as for a closure or `..base`, the place joins a list in `unnamed`. */
function moveHint(
  hints: Hints,
  code: Code,
  flow: Flow,
  move: Move,
  unnamed: Map<number, string[]>,
): InlayHint | undefined {
  const site = siteOfMove(hints.db, code, move);
  if (site?.range.file !== hints.file.path) return undefined;
  if (site.showsPlace) return { offset: site.range.start, kind: "other", label: [{ text: "move" }], padding: "right" };
  const isCapture = !move.place.written && "expr" in move.at && code.body.exprs[move.at.expr].kind === "closure";
  if (!isCapture || !hints.options.closureCaptures)
    addTo(unnamed, site.range.start, placeText(hints.db, flow, move.place));
  return undefined;
}

const MOVE_KEYWORD = /(?:async\s+)?move\b/y;

function hintMovedList(hints: Hints, offset: number, list: string): void {
  MOVE_KEYWORD.lastIndex = offset;
  if (MOVE_KEYWORD.test(hints.file.node.source)) hints.text(MOVE_KEYWORD.lastIndex, `(${list})`);
  else hints.text(offset, `move(${list})`, "right");
}

/** Before the jump that leaves the variable's scope, or after the code that it is in scope for. */
function placeOfDrop(
  { db, file }: Hints,
  code: Code,
  binding: BindingId,
  at: ExprId,
): Pick<InlayHint, "offset" | "padding"> | undefined {
  const expr = code.body.exprs[at];
  const pattern = expr.kind === "match" ? code.patSyntax(code.body.bindings[binding].patterns[0]) : undefined;
  const arm = pattern?.node.closest("MatchArm")?.expr;
  const origin =
    pattern && arm
      ? rangeOf({ source: pattern.source, node: arm })
      : code.map.exprs[expr.kind === "if" ? expr.then : at];
  const range = nearestWrittenSpan(db, origin);
  if (range?.file !== file.path) return undefined;
  if (expr.kind === "try" && writtenSpan(db, origin)) return { offset: range.end - "?".length };
  if (isKind(expr, "return", "break", "continue", "try")) return { offset: range.start, padding: "right" };
  return { offset: range.end, padding: "left" };
}

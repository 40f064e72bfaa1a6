import { flowOf, placeText } from "../../flow";
import { exprAt } from "../../semantics";
import type * as ast from "../../syntax";
import type { Hints } from "./hint";

const PREFIXES = { ref: "&", unique: "&unique ", refMut: "&mut ", value: "" };

/** `move(&a, &mut b.c)` before a closure, or only the list after its own `move`. */
export function hintCaptures(hints: Hints, closure: ast.ClosureExpr): void {
  const keyword = closure.token("move");
  const anchor = keyword ?? closure.paramList;
  const range = hints.options.closureCaptures && anchor && hints.written(anchor);
  const found = range && exprAt(hints.sema, hints.at(closure));
  if (!found) return;
  const flow = flowOf(hints.db, found.code.owner);
  const list = flow.captures
    .get(found.expr)
    ?.map(({ mode, place }) => PREFIXES[mode] + placeText(hints.db, flow, place));
  if (!list?.length) return;
  if (keyword) hints.text(range.end, `(${list.join(", ")})`);
  else hints.text(range.start, `move(${list.join(", ")})`, "right");
}

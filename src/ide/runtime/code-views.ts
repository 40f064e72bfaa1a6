/** Shows the graph of the function or constant at the cursor, or runs it. */
import { LineIndex } from "../../base/line-index";
import type { FilePosition } from "../../base/text";
import { type Evaluation, flowOf, flowText, interpretFunction as interpret } from "../../flow";
import { type Db, fileText } from "../../inputs/db";
import { type DefId, bodyWithMap, crateOf, findAttr, itemData, pathOf } from "../../names";
import {
  Semantics,
  ancestorsThroughMacros,
  beside,
  bestTokenAt,
  defAt,
  descend,
  nearestWrittenSpan,
} from "../../semantics";

export const NO_BODY = "The cursor is not inside a function, constant or static.";
const MAX_FRAMES = 12;

export function bodyAt(db: Db, { file, offset }: FilePosition): DefId | undefined {
  const sema = new Semantics(db);
  const root = sema.file(file);
  let token = root && bestTokenAt(root.node, offset);
  if (token?.isTrivia) token = token.parent.firstToken;
  if (!root || !token) return undefined;
  const [copy] = descend(sema, beside(root, token));
  for (const at of ancestorsThroughMacros(sema, beside(copy, copy.node.parent))) {
    if (at.node.kind === "Fn" || at.node.kind === "Const" || at.node.kind === "Static") return defAt(sema, at);
  }
  return undefined;
}

export function viewMir(db: Db, position: FilePosition): string {
  const def = bodyAt(db, position);
  return def === undefined ? NO_BODY : flowText(db, flowOf(db, def));
}

function stackText(db: Db, stack: Evaluation["stack"] = []): string {
  // Of a deep stack, the user's own functions matter most.
  const shown = stack.filter(
    ({ def }, depth) => depth < MAX_FRAMES / 2 || db.crate(crateOf(def)).origin === "workspace",
  );
  const lines = shown.slice(0, MAX_FRAMES).map(({ def, at }) => {
    const { map } = bodyWithMap(db, def);
    const range = at && nearestWrittenSpan(db, "expr" in at ? map.exprs[at.expr] : map.pats[at.pat]);
    const position = range && new LineIndex(fileText(db, range.file) ?? "").position(range.start);
    const place = range && position ? ` at ${range.file}:${position.line + 1}:${position.character + 1}` : "";
    return `\n  in ${pathOf(db, def).join("::")}${place}`;
  });
  return lines.join("");
}

/** The value; for a test, whether it passes; or what stopped the run, and where. */
export function interpretFunction(db: Db, position: FilePosition): string {
  const def = bodyAt(db, position);
  if (def === undefined) return NO_BODY;
  const { text = "", error, stack } = interpret(db, def);
  const data = itemData(db, def);
  const outcome = error === undefined ? text : error + stackText(db, stack);
  if (!findAttr(data, "test") || error?.startsWith("cannot")) return outcome;
  if (findAttr(data, "should_panic")) return error === undefined ? "fail: it did not panic" : outcome;
  return error === undefined && !text.startsWith("Err(") ? "pass" : `fail: ${outcome}`;
}

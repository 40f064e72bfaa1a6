/** The whole chain of each bound that fails in a body, which a diagnostic shows only in part. */
import { LineIndex } from "../base/line-index";
import type { FilePosition } from "../base/text";
import { NO_BODY, bodyAt } from "../ide/runtime/code-views";
import { type Db, fileText } from "../inputs/db";
import { bodyWithMap, nameOf, scopeOf } from "../names";
import { nearestWrittenSpan } from "../semantics";
import { type Subgoal, displayType, fieldsOf, unmetBounds } from "../types";
import { boundsIn, isCertainFailure, plainWords } from "./rules/bounds/wording";

function howNeeded(db: Db, via: Subgoal["via"]): string {
  if (via.kind === "field")
    return `for the field \`${fieldsOf(db, via.owner)[via.index].name}\` of \`${nameOf(db, via.owner)}\``;
  return { impl: "for an impl", held: "for a value that it holds", part: "for a part of it" }[via.kind];
}

export function failedObligations(db: Db, position: FilePosition): string {
  const def = bodyAt(db, position);
  if (def === undefined) return NO_BODY;
  const { map } = bodyWithMap(db, def);
  const lines = new LineIndex(fileText(db, position.file) ?? "");
  const texts = unmetBounds(db, def).flatMap(({ at, failure, reason }) => {
    if (!isCertainFailure(db, scopeOf(db, def), failure)) return [];
    const range = nearestWrittenSpan(db, "expr" in at ? map.exprs[at.expr] : map.pats[at.pat]);
    const place = range?.file === position.file ? `line ${lines.position(range.start).line + 1}: ` : "";
    const origin = reason.kind === "clause" ? `, which \`${nameOf(db, reason.def)}\` needs` : "";
    const [root, ...below] = boundsIn(failure).map((bound) => `\`${displayType(db, bound)}\``);
    const steps = below.map((bound, index) => `  needs ${bound} ${howNeeded(db, failure.chain[index].via)}`);
    return [`${place}${root}${origin}`, ...steps, `  but ${plainWords(db, failure).text}`].join("\n");
  });
  return texts.length > 0 ? texts.join("\n\n") : "No bound is known to fail here.";
}

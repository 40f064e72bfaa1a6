import { matchedType } from "../../../types";
import { lifetimePositions } from "../../../types/regions";
import type * as ast from "../../../syntax";
import { defineAssist } from "../define";
import { annotationFor } from "./support/type-facts";

/**
 * A closure that no callee gives a signature takes an annotated reference for one of any lifetime,
 * which it may then not keep.
 */
function keepsLifetimes(holder: ast.LetStmt | ast.Param): boolean {
  return holder.kind === "LetStmt" || holder.parent?.parent?.parent?.kind === "ArgList";
}

export const addExplicitType = defineAssist({
  id: "add_explicit_type",
  kind: "refactor.rewrite",
  doc: "Writes the inferred type of a `let` or a closure's parameter, or fills in the `_` of one that is written.",
  example: {
    before: "fn main() { let $0origin = (0u8, true); }",
    after: "fn main() { let origin: (u8, bool) = (0u8, true); }",
  },
  offer(ctx) {
    const holder = ctx.nodeAtCursor("LetStmt", "Param");
    if (!holder?.pat || (holder.kind === "Param" && holder.parent?.parent?.kind !== "ClosureExpr")) return undefined;
    const { pat, type: written } = holder;
    if (ctx.range.end > (written ?? pat).end || written?.descendantsOfKind("InferType").length === 0) return undefined;
    // Inference does not keep the lifetimes that are written.
    if (written && written.descendantsOfKind("Lifetime").length > 0) return undefined;
    const found = ctx.patOf(pat);
    if (!found) return undefined;
    const type = matchedType(found.code.types, found.pat);
    const text = annotationFor(ctx, type, holder);
    if (text === undefined || (!keepsLifetimes(holder) && lifetimePositions(ctx.db, type) > 0)) return undefined;
    return {
      label: `Insert explicit type \`${text}\``,
      target: pat,
      edit: (builder) => (written ? builder.replace(written, text) : builder.insert(pat.end, `: ${text}`)),
    };
  },
});

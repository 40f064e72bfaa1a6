import { bindingUses, bindingsNeedingMut, changesPlace } from "../../../flow";
import type { Pat, SelfParam, SyntaxNode } from "../../../syntax";
import { adjustedType } from "../../../types";
import { pointsMutably } from "../common/type-shapes";
import type { AssistContext } from "../context";
import { defineAssist } from "../define";

/** Whether the variable is changed: itself, or what it points to. */
function isChanged(ctx: AssistContext, pat: Pat | SelfParam, throughPointer: boolean): boolean {
  if (pat.kind === "WildcardPat") return false;
  const found = ctx.patOf(pat);
  const lowered = found?.code.body.pats[found.pat];
  if (!found || lowered?.kind !== "binding") return true;
  const { owner } = found.code;
  if (!throughPointer) return bindingsNeedingMut(ctx.db, owner).has(lowered.binding);
  return bindingUses(ctx.db, owner, lowered.binding).some((use) => changesPlace(use) || use.kind === "move");
}

/** A trait and its impls have to agree. */
function isSharedSignature(node: SyntaxNode): boolean {
  const owner = node.parent?.parent?.parent?.parent;
  return owner?.kind === "Trait" || (owner?.kind === "Impl" && owner.trait !== undefined);
}

/** Whether the code is known to compile without the `mut` of this node. */
function canDoWithout(ctx: AssistContext, node: SyntaxNode): boolean {
  switch (node.kind) {
    case "IdentPat":
      return !isChanged(ctx, node, node.isRef);
    case "SelfParam":
      return !(node.isRef && isSharedSignature(node)) && !isChanged(ctx, node, node.isRef);
    case "RefType": {
      const { parent } = node;
      if ((parent?.kind !== "Param" && parent?.kind !== "LetStmt") || !parent.pat) return false;
      return (parent.kind === "LetStmt" || !isSharedSignature(parent)) && !isChanged(ctx, parent.pat, true);
    }
    case "RefExpr": {
      const found = node.isRaw ? undefined : ctx.exprOf(node);
      if (node.parent?.kind === "LetStmt" && node.parent.pat && !node.parent.type) {
        return found !== undefined && !isChanged(ctx, node.parent.pat, true);
      }
      return found !== undefined && !pointsMutably(adjustedType(found.code.types, found.expr));
    }
    default:
      return node.kind === "Static";
  }
}

export const removeMut = defineAssist({
  id: "remove_mut",
  kind: "refactor",
  doc: "Drops the `mut` keyword under the cursor, where nothing needs it.",
  example: {
    before: "fn total(prices: &mut$0 [u32]) {}",
    after: "fn total(prices: &[u32]) {}",
  },
  offer(ctx) {
    const keyword = ctx.tokenAtCursor("mut");
    if (!keyword || !canDoWithout(ctx, keyword.parent)) return undefined;
    return { label: "Remove `mut` keyword", target: keyword, edit: (builder) => builder.deleteWithSpace(keyword) };
  },
});

import { defineAssist } from "../define";

export const removeMut = defineAssist({
  id: "remove_mut",
  kind: "refactor",
  doc: "Drops the `mut` keyword under the cursor.",
  example: {
    before: "fn total(prices: &mut$0 [u32]) {}",
    after: "fn total(prices: &[u32]) {}",
  },
  offer(ctx) {
    const keyword = ctx.tokenAtCursor("mut");
    if (!keyword) return undefined;
    const { parent } = keyword;
    // A raw pointer or raw borrow needs either `mut` or `const` to parse.
    if (parent.kind === "PtrType" || (parent.kind === "RefExpr" && parent.isRaw)) return undefined;
    return { label: "Remove `mut` keyword", target: keyword, edit: (builder) => builder.deleteWithSpace(keyword) };
  },
});

import { type BorrowFinding, capturesOf, isDeferred, isLiveAfter } from "../../../flow";
import type { ExprId } from "../../../names";
import type { BodyTree } from "../../assists/common/motion";
import { defineTriedFix, substituting } from "./trial";
import { before, treeOf } from "./written";

/** The closures and async blocks whose borrow may be at fault. */
function borrowers(tree: BodyTree, finding: BorrowFinding): ExprId[] {
  if (finding.kind === "dangling") return finding.loan.closure === undefined ? [] : [finding.loan.closure];
  // In `|| async { count }`, the block borrows what the closure has captured.
  if (finding.kind !== "tooShort" || finding.longer.kind !== "call") return [];
  const { closure } = finding.longer;
  return tree.exprsWithin([closure]).filter((id) => id !== closure && isDeferred(tree.body.exprs[id]));
}

/** `move || count += 1` compiles, and leaves the `count` that is read afterwards as it was. */
function wouldChangeCopy(tree: BodyTree, closure: ExprId): boolean {
  const { db, code } = tree;
  return capturesOf(db, code.owner, closure).some(
    ({ binding, mode, ty }) => mode === "refMut" && tree.isCopy(ty) && isLiveAfter(db, code.owner, binding, [closure]),
  );
}

export const addMove = defineTriedFix({
  id: "add_move",
  doc: "Lets a closure or async block own the variables that it would outlive. Not if it would then change a copy of one that is still read.",
  example: {
    before: "fn adder(step: u32) -> impl Fn(u32) -> u32 { $0|n| n + step }",
    after: "fn adder(step: u32) -> impl Fn(u32) -> u32 { move |n| n + step }",
  },
  mends: ["dangling-borrow", "lifetime-too-short"],
  propose(ctx, fault) {
    const [tree, { borrow }] = [treeOf(ctx, fault), fault.finding.report];
    if (!tree || !borrow) return [];
    const offers = borrowers(tree, borrow).flatMap((closure) => {
      const written = tree.code.exprSyntax(closure);
      if (!written || written.node.token("move") || wouldChangeCopy(tree, closure)) return [];
      const { node } = written;
      const next = node.kind === "ClosureExpr" ? node.paramList?.firstToken : node.token("{");
      return { ...substituting("Add `move`", ...before(ctx, written, next, "move ")), isPreferred: true };
    });
    return [offers];
  },
});

/** Decides whether an argument can stand in the body wherever its parameter does. */
import { type BindingUse, changesPlace } from "../../../../flow";
import { adjustedType, displayType, tyData, stripReferences } from "../../../../types";
import { wordsIn } from "../../common/fresh-name";
import * as motion from "../../common/motion";
import { Behaviour, type BodyTree } from "../../common/motion";
import type { Argument, CallSite } from "./call-site";

/** Whether the parameter's type is what tells the argument's, and its uses in the body would not. */
function losesType({ tree }: CallSite, inner: BodyTree, { expr }: Argument, uses: readonly BindingUse[]): boolean {
  if (motion.isSelfTyped(tree, expr)) return false;
  if (!motion.isTypedByItsVariables(tree, expr)) return true;
  const type = displayType(tree.db, stripReferences(tree.types.exprTypes[expr]));
  const isTold = (use: BindingUse): boolean => !inner.isLast(use.expr) && motion.isTypedByContext(inner, use.expr);
  const fallsBack = (use: BindingUse): boolean => motion.fallsBackTo(type, inner, use.expr);
  return uses.length === 0 || !(isTold(uses[0]) || uses.every(fallsBack));
}

/** Whether the argument gives the same wherever, and however often, the body uses it. */
export function canSubstitute(
  call: CallSite,
  inner: BodyTree,
  arg: Argument,
  uses: readonly BindingUse[],
  isBorrowedPlace: boolean,
): boolean {
  const { tree, args, callee } = call;
  const type = adjustedType(tree.types, arg.expr);
  if (uses.some((use) => (changesPlace(use) && !use.throughPointer) || use.capture?.mode === "value")) return false;
  const own = new Behaviour(tree, [arg.expr]);
  const words = wordsIn(arg.code.source.slice(arg.code.start, arg.code.end));
  const declared = inner.body.bindings.filter(({ patterns }) => !inner.body.params.includes(patterns[0]));
  if (declared.some(({ name }) => words.has(name))) return false;
  if (callee.block.statements.some((statement) => "name" in statement && words.has(statement.name?.ident ?? "")))
    return false;
  const others = new Behaviour(
    tree,
    args.filter((other) => other !== arg).map(({ expr }) => expr),
  );
  // Each use would call `Deref` anew, and borrow all of the pointer for it.
  const derefs = tree
    .exprsWithin([arg.expr])
    .some(
      (id) =>
        tree.types.callees.has(id) ||
        tree.types.adjustments.get(id)?.some((step) => step.kind === "deref" && step.overloaded),
    );
  if (derefs && (isBorrowedPlace || tree.isPlainPlace(arg.expr)) && uses.length > 1) return false;
  if (tree.body.exprs[arg.expr].kind === "literal") return !motion.isCoerced(tree, arg.expr);
  if (losesType(call, inner, arg, uses)) return false;
  if (isBorrowedPlace) return true;
  if (motion.isCoerced(tree, arg.expr)) return false;
  if (others.writes.some((binding) => own.effects.uses.has(binding))) return false;
  if (motion.hasNoticeableDrop(tree.db, type)) return false;
  if (tree.isPlainPlace(arg.expr)) {
    // The body may move what the call only reborrowed.
    return !(tyData(type).kind === "ref" && uses.some(({ kind }) => kind === "move"));
  }
  const approach = uses.length === 1 ? inner.approach(inner.body.root, uses[0].expr) : undefined;
  const isTaken = uses.every(({ kind, throughPointer }) => kind === "copy" || kind === "move" || throughPointer);
  if (tree.body.exprs[arg.expr].kind === "path") return tree.isCopy(type) && own.isPure;
  const isOnce =
    approach !== undefined && !approach.conditional && (approach.before.length === 0 || !own.effects.mayPanic);
  return isOnce && isTaken && own.isPure && motion.temporariesOf(tree, arg.expr).length === 0;
}

/** Whether an expression can be computed ahead of the code around it. */
import type { ExprId } from "../../../../names";
import type * as ast from "../../../../syntax";
import { Behaviour } from "./behaviour";
import type { BodyTree, Part } from "./body-tree";

/** Whether `expr`, which behaves as `own`, can be computed at the start of `outer`. */
export function canHoist(tree: BodyTree, expr: ExprId, own: Behaviour, outer: ExprId): boolean {
  const approach = tree.approach(outer, expr);
  if (!approach || approach.repeated) return false;
  const { calls, mayPanic, readsMemory, uses } = own.effects;
  if (approach.conditional && (calls || mayPanic || readsMemory || !own.isPure)) return false;
  const { declares } = new Behaviour(tree, [outer]).effects;
  if ([...uses].some((binding) => declares.has(binding))) return false;
  // A receiver is only borrowed while the arguments are computed, so they see it as it was.
  const earlier = approach.before.filter((part) => typeof part !== "number" || !isIdlePlace(tree, part));
  const crossed = new Behaviour(tree, earlier);
  return !own.conflictsWith(crossed) && !(mayPanic && crossed.leaves);
}

function isIdlePlace(tree: BodyTree, id: ExprId): boolean {
  const { kind, throughPointer } = tree.use(id);
  return tree.isPlainPlace(id) && (kind === "borrowMut" || kind === "borrow" || throughPointer);
}

/** A macro may expand to several statements. Gives the one that holds `id`, if it is the first. */
export function outermostIn(tree: BodyTree, id: ExprId, call: ast.MacroExpr): ExprId | undefined {
  const isInside = (part: Part | undefined): part is Part => {
    const span = part === undefined ? undefined : tree.near(part);
    return span !== undefined && span.start >= call.start && span.end <= call.end;
  };
  let at: Part = id;
  for (let parent = tree.parent(at); isInside(parent); parent = tree.parent(at)) at = parent;
  const siblings = tree.children(tree.parent(at) ?? at);
  if (isInside(siblings[siblings.indexOf(at) - 1])) return undefined;
  return typeof at === "number" ? at : tree.children(at).find((part) => typeof part === "number");
}

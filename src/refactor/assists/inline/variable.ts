import { indentationAt } from "../../../base/lines";
import { isKind } from "../../../base/tags";
import { type BindingUse, bindingUses, changesPlace } from "../../../flow";
import { type BindingId, type ExprId, type Statement, bindsByRef } from "../../../names";
import { canHoldLoan } from "../../../types/regions";
import { Code, classifyAt, writtenSpan } from "../../../semantics";
import type * as ast from "../../../syntax";
import { type Fragment, type Substitution, copied, lifted } from "../../edit";
import { borrowsPlace } from "../common/bindings";
import type { AssistContext } from "../context";
import { defineAssist } from "../define";
import * as motion from "../common/motion";
import { Behaviour, BodyTree } from "../common/motion";

interface Variable {
  readonly tree: BodyTree;
  readonly binding: BindingId;
  readonly node: ast.LetStmt;
  readonly initializer: ast.Expr;
  readonly statement: Statement;
  readonly value: ExprId;
  readonly all: readonly BindingUse[];
  /** All of them from the declaration, or the one under the cursor. */
  readonly chosen: readonly BindingUse[];
}

function variableAt(ctx: AssistContext): Variable | undefined {
  const cursor = classifyAt(ctx.sema, { file: ctx.file, offset: ctx.range.start });
  const found = cursor?.occurrences.find(({ definition }) => definition.kind === "local");
  if (!cursor || found?.definition.kind !== "local" || ctx.range.end > cursor.range.end) return undefined;
  const { owner, binding } = found.definition;
  const code = new Code(ctx.sema, owner);
  const { patterns, mode } = code.body.bindings[binding];
  const span = writtenSpan(ctx.db, code.map.pats[patterns[0]]);
  const pattern = span?.file === ctx.file ? ctx.root.node.covering(span).closest("IdentPat") : undefined;
  const node = pattern?.parent;
  if (node?.kind !== "LetStmt" || !node.initializer || node.letElse || pattern?.pat || bindsByRef(mode))
    return undefined;
  if (node.attrs.some(({ pathText }) => pathText.startsWith("cfg"))) return undefined;
  const tree = new BodyTree(ctx.sema, code);
  const value = ctx.exprOf(node.initializer)?.expr;
  const statement = value === undefined ? undefined : tree.parent(value);
  if (value === undefined || typeof statement !== "object") return undefined;
  const all = bindingUses(ctx.db, owner, binding);
  const chosen = found.declares ? all : all.filter(({ expr }) => tree.written(expr)?.start === cursor.range.start);
  return chosen.length === 0
    ? undefined
    : { tree, binding, node, initializer: node.initializer, statement, value, all, chosen };
}

/** The place that it borrows, if it is `&place` or `&mut place`. */
function borrowedPlace({ tree, value }: Variable): ExprId | undefined {
  const expr = tree.body.exprs[value];
  return expr.kind === "borrow" && !expr.raw && tree.isPlace(expr.operand) && !motion.isCoerced(tree, value)
    ? expr.operand
    : undefined;
}

/** Whether the value can be computed at the use, and be the same. */
function canSink(variable: Variable, own: Behaviour, use: BindingUse, isRepeatable: boolean): boolean {
  const { tree, statement, value, binding } = variable;
  const block = tree.parent(statement);
  const approach = block === undefined ? undefined : tree.approach(block, use.expr);
  if (block === undefined || !approach) return false;
  const { uses } = own.effects;
  const removed = variable.chosen.length === variable.all.length ? binding : undefined;
  const isHidden = (name: string): boolean => tree.localAt(use.expr, name, removed) !== tree.localAt(value, name);
  const isShadowed = (each: BindingId): boolean => isHidden(tree.body.bindings[each].name);
  const items = tree.exprsWithin([value]).flatMap((id) => {
    const expr = tree.body.exprs[id];
    return expr.kind === "path" && expr.path.segments.length === 1 ? [expr.path.segments[0].name] : [];
  });
  if ([...uses].some(isShadowed) || items.some(isHidden)) return false;
  if (
    !isRepeatable &&
    approach.conditional &&
    (approach.repeated || own.leaves || own.effects.changes.size > 0 || own.touchesOutside)
  )
    return false;
  const capturesByValue = (id: ExprId): boolean => {
    const expr = tree.body.exprs[id];
    return expr.kind !== "closure" || expr.move;
  };
  if (uses.size > 0 && approach.deferredBy.some(capturesByValue)) return false;
  const siblings = tree.children(block);
  const earlier = new Set(siblings.slice(0, siblings.indexOf(statement) + 1));
  const between =
    approach.deferredBy.length > 0
      ? siblings.filter((part) => !earlier.has(part))
      : approach.before.filter((part) => !earlier.has(part));
  const crossed = new Behaviour(tree, between);
  // While the borrow lasts nothing else can change the place, but an index in it may change.
  if (borrowedPlace(variable) !== undefined && isRepeatable)
    return ![...uses].some((each) => crossed.writes.includes(each));
  const losesPanic = own.effects.mayPanic && crossed.effects.changes.has(binding);
  return !own.conflictsWith(crossed) && !losesPanic && !isReceiverInUse(variable, own, use);
}

/**
 * `let n = v.pop(); v.push(n)` cannot become `v.push(v.pop())`, and the same goes for reads under an
 * explicit `&mut`.
 */
function isReceiverInUse({ tree }: Variable, own: Behaviour, use: BindingUse): boolean {
  for (let at = tree.parent(use.expr); typeof at === "number"; at = tree.parent(at)) {
    const expr = tree.body.exprs[at];
    const root =
      expr.kind === "methodCall" && !tree.approach(expr.receiver, use.expr) ? tree.rootOf(expr.receiver) : undefined;
    if (root !== undefined && own.writes.includes(root)) return true;
  }
  return false;
}

/** Whether something would go on borrowing from the value after the statement whose temporary it becomes. */
function outlivesStatement(tree: BodyTree, use: BindingUse): boolean {
  const last = motion.lastBorrower(tree, use.expr);
  const parent = tree.parent(last);
  const isBorrow = borrowsPlace(use) && !use.throughPointer;
  if (!isBorrow && last === use.expr && !canHoldLoan(tree.db, tree.types.exprTypes[last])) return false;
  const ends =
    typeof parent === "object"
      ? parent.kind === "let"
      : isKind(tree.expr(parent), "assign", "block", "closure", "break");
  return ends || (last !== use.expr && isKind(tree.body.exprs[last], "block", "if", "match", "closure"));
}

function isSafe(variable: Variable): boolean {
  const { tree, value, all, chosen, binding, node } = variable;
  const type = tree.types.bindingTypes[binding];
  const own = new Behaviour(tree, [value]);
  const place = borrowedPlace(variable);
  const isAlias =
    place !== undefined
      ? !own.effects.calls
      : tree.isPlace(value) && !own.effects.calls && own.effects.moves.size === 0 && tree.isCopy(type);
  const isChanged = all.some((use) => changesPlace(use) && !use.throughPointer);
  const isSingle = all.length === 1;
  if (isChanged && (!isSingle || all[0].kind !== "borrowMut" || (tree.isPlace(value) && tree.isCopy(type))))
    return false;
  const hasIdentity = motion.hasCell(tree.db, type) && !tree.isCopy(type);
  const isRepeatable = !isChanged && (isAlias || (own.isPure && !hasIdentity && !all.some((use) => changesPlace(use))));
  if (!isSingle && !isRepeatable) return false;
  if (place !== undefined && chosen.length < all.length && own.writes.length > 0) return false;
  if (motion.hasNoticeableDrop(tree.db, type) && !(isSingle && all[0].kind === "move" && !all[0].partial)) return false;
  const temporaries = motion.temporariesOf(tree, value);
  // Its temporaries would last until the end of the statement that it goes into.
  if (
    temporaries.some((id) => motion.hasNoticeableDrop(tree.db, tree.types.exprTypes[id])) &&
    !chosen.every(({ expr }) => isAlone(tree, expr))
  )
    return false;
  const isOwned = !tree.isPlace(value) && !motion.isPromotable(tree, value);
  const isExtended = temporaries.some(
    (id) => !motion.isPromotable(tree, id) && motion.lastBorrower(tree, id, value) === value,
  );
  const isLent = (use: BindingUse): boolean => (isOwned && borrowsPlace(use) && !use.throughPointer) || isExtended;
  if (chosen.some((use) => isLent(use) && outlivesStatement(tree, use))) return false;
  const block = node.parent ?? node;
  return (
    !motion.hidesCode(tree, block, tree.body.bindings[binding].name) &&
    chosen.every((use) => canSink(variable, own, use, isRepeatable))
  );
}

/** Whether no other call runs in its statement. */
function isAlone(tree: BodyTree, id: ExprId): boolean {
  let outer = id;
  for (let at = tree.parent(id); typeof at === "number" && tree.expr(at)?.kind !== "block"; at = tree.parent(at))
    outer = at;
  return typeof tree.parent(outer) === "object" && !new Behaviour(tree, [outer]).touchesOutside;
}

/** Whether the value alone would not have the type that it has in the `let`. */
function needsItsType({ tree, node, value }: Variable): boolean {
  const isTyped = node.type ? motion.isSelfTyped(tree, value) : motion.isTypedByItsVariables(tree, value);
  return !isTyped || motion.isCoerced(tree, value);
}

/** The value as it has to be written at one use; undefined if its type would be lost. */
function valueFor(ctx: AssistContext, variable: Variable, spot: motion.ExprSpot): Fragment | undefined {
  const { tree, node, initializer, binding, all } = variable;
  const content = lifted(initializer).indented(indentationAt(ctx.text, spot.range.start));

  const isReceiver = tree.expr(tree.parent(spot.expr))?.kind === "methodCall" && initializer.kind === "Literal";
  if (
    !needsItsType(variable) ||
    motion.isTypedByContext(tree, spot.expr) ||
    (!node.type && all.length === 1 && !isReceiver)
  )
    return content;
  if (initializer.kind === "ClosureExpr" && !node.type) return content;
  const type = node.type ?? motion.writeType(ctx.db, tree.types.bindingTypes[binding], tree.scopeOf(spot.expr).module);
  return type === undefined ? undefined : motion.ascribed(content, type, tree, spot.expr);
}

function substitutionAt(ctx: AssistContext, variable: Variable, spot: motion.ExprSpot): Substitution | undefined {
  const { tree, initializer } = variable;
  const content = valueFor(ctx, variable, spot);
  if (!content || !motion.accepts(tree, spot, content)) return undefined;
  const isPlainBorrow = borrowedPlace(variable) !== undefined && !needsItsType(variable);
  const place = isPlainBorrow && initializer.kind === "RefExpr" ? initializer.expr : undefined;
  return place
    ? motion.replacingByBorrow(tree, spot, copied(ctx.text, place), content)
    : motion.replacing(spot, content);
}

export const inlineLocalVariable = defineAssist({
  id: "inline_local_variable",
  kind: "refactor.inline",
  doc: "Puts a variable's value where it is used: everywhere from its `let`, or only at the use under the cursor. It is not offered where that would change what runs, how often, or in what order.",
  example: {
    before: `
      fn area(side: u32) -> u32 {
          let $0padded = side + 2;
          padded * padded
      }`,
    after: `
      fn area(side: u32) -> u32 {
          (side + 2) * (side + 2)
      }`,
  },
  offer(ctx) {
    const variable = variableAt(ctx);
    if (!variable || !isSafe(variable)) return undefined;
    const { tree, node, all, chosen } = variable;
    const substitutions = motion.spotsOf(tree, chosen)?.map((spot) => substitutionAt(ctx, variable, spot));
    if (!substitutions?.every((each) => each !== undefined)) return undefined;
    return {
      label: "Inline variable",
      target: ctx.nodeAtCursor("Name", "NameRef") ?? ctx.range,
      edit(builder) {
        if (chosen.length === all.length) builder.deleteWithSpace(node);
        builder.substitute(motion.distinct(substitutions));
      },
    };
  },
});

import { indentationAt } from "../../../base/lines";
import { isKind } from "../../../base/tags";
import { bindingUses } from "../../../flow";
import type { Code } from "../../../semantics";
import { type BindingId, type ExprId, nameOf } from "../../../names";
import type { Expr } from "../../../syntax";
import { type TyId, implementsTrait, isMutableRef, tyData } from "../../../types";
import { type Fragment, type Substitution, block, copied, fitted, fittedInto, lifted, rust } from "../../edit";
import { isDeclaredBare } from "../common/bindings";
import { effectsAt, lowered, mayBorrow, namesPlace, overlap } from "../common/evaluation";
import { pointsMutably } from "../common/type-shapes";
import type { AssistContext } from "../context";
import { defineAssist } from "../define";
import { isPlainBlock, replaceKeepingComments, withoutParentheses } from "../common/blocks";
import { isFromStd, stdMethodOwner } from "../common/std-enums";
import { withoutBareAlternatives } from "./patterns";

const LOOP = `
fn add(total: &mut u32, prices: &[u32]) {
    for price in prices.iter() {
        *total += price;
    }
}`;

const CALL = `
fn add(total: &mut u32, prices: &[u32]) {
    prices.iter().for_each(|price| {
        *total += price;
    });
}`;

/** Rewrites each way out of `body`. Undefined if one is hidden in a macro or is not what `accepts` wants. */
function rewrittenExits(
  ctx: AssistContext,
  body: Expr,
  keyword: string,
  accepts: (exit: Expr, id: ExprId) => boolean,
): Substitution[] | undefined {
  const exits = effectsAt(ctx, body)?.exits;
  const substitutions = body.descendants().flatMap((node) => {
    if (node.kind !== "ContinueExpr" && node.kind !== "ReturnExpr") return [];
    const id = ctx.exprOf(node)?.expr;
    return id !== undefined && exits?.includes(id) && accepts(node, id) ? [{ range: node, with: keyword }] : [];
  });
  return substitutions.length === exits?.length ? substitutions : undefined;
}

const liftedBody = (body: Expr, exits: readonly Substitution[]): Fragment =>
  copied(body.source, body, exits).reindented(indentationAt(body.source, body.end - 1), "");

/** What gives the same items as `for` takes from the value. */
function iteratorOver(ctx: AssistContext, iterable: Expr, type: TyId): Fragment {
  const { db } = ctx;
  const iterator = ctx.coreItem("iter::Iterator");
  const receiver = (expr: Expr): Fragment => fittedInto(lifted(expr), "X.f()");
  if (iterator !== undefined && implementsTrait(db, ctx.scopeAt(iterable), type, iterator)) return receiver(iterable);
  const data = tyData(type);
  const { kind, args } = data;
  const pointee = kind === "ref" ? tyData(args[0]) : undefined;
  if (pointee && (pointee.kind === "adt" ? isFromStd(db, pointee.def) : isKind(pointee, "slice", "array"))) {
    const collection = (iterable.kind === "RefExpr" && iterable.expr) || iterable;
    return rust`${receiver(collection)}.${isMutableRef(type) ? "iter_mut" : "iter"}()`;
  }
  // In older editions the method on these goes through a reference.
  const isBox = kind === "adt" && nameOf(db, data.def) === "Box";
  const borrows = (kind === "array" && ctx.edition < 2021) || (isBox && ctx.edition < 2024);
  return borrows ? rust`IntoIterator::into_iter(${lifted(iterable)})` : rust`${receiver(iterable)}.into_iter()`;
}

/** A closure can neither give a variable its first value nor keep a reborrow in it. */
function canChangeInClosure(ctx: AssistContext, { owner, body, types }: Code, binding: BindingId): boolean {
  const isAssigned = (): boolean =>
    bindingUses(ctx.db, owner, binding).some((use) => use.kind === "write" && !use.throughPointer);
  return !isDeclaredBare(body, binding) && !(pointsMutably(types.bindingTypes[binding]) && isAssigned());
}

export const convertForLoopWithForEach = defineAssist({
  id: "convert_for_loop_with_for_each",
  kind: "refactor.rewrite",
  doc: "Turns a `for` loop that nothing leaves early into a call of `for_each`. `continue` becomes `return`.",
  example: { before: LOOP.replace("for", "$$0for"), after: CALL },
  offer(ctx) {
    const node = ctx.nodeAtCursor("ForExpr");
    if (!node?.pat || !node.iterable || !node.body || node.attrs.length > 0 || ctx.range.end > node.body.start)
      return undefined;
    const { pat, body } = node;
    const iterable = withoutParentheses(node.iterable);
    const [loop, type, head, effects] = [
      ctx.exprOf(node),
      ctx.typeOf(iterable),
      effectsAt(ctx, iterable),
      effectsAt(ctx, body),
    ];
    const whole = effectsAt(ctx, node);
    if (!loop || type === undefined || !head || !effects || !whole || effects.awaits.length > 0) return undefined;
    if (overlap(effects.moves, whole.uses)) return undefined;
    const changed = [...effects.changes].filter((binding) => whole.uses.has(binding));
    if (!changed.every((binding) => canChangeInClosure(ctx, loop.code, binding))) return undefined;
    // Before 2021 a closure borrows whole variables, and not just the fields that it uses.
    const contends = overlap(head.uses, effects.changes) || overlap([...head.changes, ...head.moves], effects.uses);
    if (ctx.edition < 2021 && contends && (head.moves.size > 0 || mayBorrow(ctx.db, type))) return undefined;
    const exits = rewrittenExits(ctx, body, "return", (_, id) => {
      const exit = loop.code.body.exprs[id];
      return exit.kind === "continue" && exit.target === loop.expr;
    });
    if (!exits) return undefined;
    return {
      label: "Replace this for loop with `Iterator::for_each`",
      target: node,
      edit(builder) {
        const closure = rust`|${withoutBareAlternatives(pat)}| ${liftedBody(body, exits)}`;
        const call = rust`${iteratorOver(ctx, iterable, type)}.for_each(${closure})`;
        const { parent } = node;
        const isStatement = parent?.kind === "BlockExpr" || (parent?.kind === "ExprStmt" && !parent.hasSemicolon);
        const ending = isStatement ? ";" : parent?.kind === "MatchArm" && !parent.text.endsWith(",") ? "," : "";
        replaceKeepingComments(ctx, builder, node, [call, ending]);
      },
    };
  },
});

export const convertIterForEachToFor = defineAssist({
  id: "convert_iter_for_each_to_for",
  kind: "refactor.rewrite",
  doc: "Turns a call of `for_each` into a `for` loop. `return` becomes `continue`.",
  example: { before: CALL.replace("for_each", "$$0for_each"), after: LOOP },
  offer(ctx) {
    const call = ctx.tokenAtCursor("for_each")?.parent.parent;
    if (call?.kind !== "MethodCallExpr" || !call.receiver || call.attrs.length > 0) return undefined;
    const closure = call.argList?.args[0];
    const pat = closure?.kind === "ClosureExpr" ? closure.paramList?.params[0]?.pat : undefined;
    if (closure?.kind !== "ClosureExpr" || !closure.body || !pat || stdMethodOwner(ctx, call) !== "Iterator")
      return undefined;
    const { body } = closure;
    const receiver = withoutParentheses(call.receiver);
    const [found, effects] = [lowered(ctx, receiver), effectsAt(ctx, closure)];
    if (!found || !effects) return undefined;
    const { bindingTypes, exprTypes, adjustments } = found.code.types;
    // The annotation may be all that tells the type of the numbers.
    if (/^[iuf](\d+|size)$/.test(closure.paramList?.params[0].type?.text ?? "")) return undefined;
    // A `move` closure changes its own copies.
    if (
      closure.isMove &&
      [...effects.changes].some(
        (binding) => !effects.moves.has(binding) && tyData(bindingTypes[binding]).kind !== "ref",
      )
    )
      return undefined;
    if (adjustments.has(found.expr) && !isMutableRef(exprTypes[found.expr])) return undefined;
    const exits = rewrittenExits(ctx, body, "continue", (exit) => {
      const isNested = exit
        .ancestors()
        .some(
          (node) =>
            node.start >= body.start &&
            (isKind(node, "ForExpr", "WhileExpr", "LoopExpr") || (node.kind === "BlockExpr" && node.label)),
        );
      return exit.text === "return" && !isNested;
    });
    if (!exits) return undefined;
    return {
      label: "Replace this `Iterator::for_each` with a for loop",
      target: call,
      edit(builder) {
        // `for` would move the reference, which the call only reborrows.
        const isReborrowed = tyData(exprTypes[found.expr]).kind === "ref" && namesPlace(ctx, receiver);
        const items = isReborrowed ? rust`&mut *${lifted(receiver)}` : lifted(receiver);
        const inside = isPlainBlock(body)
          ? liftedBody(body, exits)
          : block([rust`${lifted(body, exits)};`], ctx.indentUnit);
        const loop = rust`for ${lifted(pat)} in ${fittedInto(items, "for _ in X {}")} ${inside}`;
        const end = call.parent?.kind === "ExprStmt" ? call.parent.end : call.end;
        replaceKeepingComments(ctx, builder, { start: call.start, end }, fitted(loop, call));
      },
    };
  },
});

import type { Expr, MethodCallExpr, NameRef } from "../../../syntax";
import { itemData } from "../../../names";
import { NEVER, tyData } from "../../../types";
import { type EditBuilder, fittedInto, lifted, rust } from "../../edit";
import { effectsAt, lowered, mayBorrow, overlap, partsOf, temporariesIn } from "../common/evaluation";
import { hasNoticeableDrop } from "../common/motion";
import type { AssistContext } from "../context";
import { defineAssist } from "../define";
import { replaceKeepingComments, soleExpression } from "../common/blocks";
import { stdMethodOwner } from "../common/std-enums";
import { hiddenEffectIn } from "./hidden-effects";
import { usesBindings } from "./patterns";

const PAIRS = [
  { eager: "unwrap_or", lazy: "unwrap_or_else" },
  { eager: "or", lazy: "or_else" },
  { eager: "and", lazy: "and_then" },
  { eager: "ok_or", lazy: "ok_or_else" },
  { eager: "map_or", lazy: "map_or_else" },
  { eager: "get_or_insert", lazy: "get_or_insert_with" },
  { eager: "or_insert", lazy: "or_insert_with" },
  { eager: "then_some", lazy: "then" },
] as const;

interface Fallback {
  readonly call: MethodCallExpr;
  readonly name: NameRef;
  readonly argument: Expr;
  readonly other: string;
  /** The lazy form is passed the error, or the value. */
  readonly hasParameter: boolean;
}

function fallbackAt(ctx: AssistContext, form: "eager" | "lazy"): Fallback | undefined {
  const call = ctx.nodeAtCursor("MethodCallExpr");
  const name = call?.nameRef;
  const pair = PAIRS.find((each) => each[form] === name?.ident);
  const argument = call?.argList?.args[0];
  if (!call || !name || !pair || !argument || call.genericArgList || ctx.range.start < name.start) return undefined;
  const owner = stdMethodOwner(ctx, call);
  if (!/^(Option|Result|Entry|bool)$/.test(owner ?? "")) return undefined;
  const hasParameter = owner === "Result" || pair.eager === "and";
  return { call, name, argument, other: form === "eager" ? pair.lazy : pair.eager, hasParameter };
}

/** Whether nothing but the functions that it calls could tell if the code ran. */
function canBeSkipped(ctx: AssistContext, expr: Expr): boolean {
  const [found, effects] = [lowered(ctx, expr), effectsAt(ctx, expr)];
  if (!found || !effects || effects.mutates || effects.exits.length + effects.awaits.length > 0) return false;
  const { code } = found;
  const parts = partsOf(code, found.expr);
  const { exprTypes } = code.types;
  if (hasNoticeableDrop(ctx.db, exprTypes[found.expr])) return false;
  if (hiddenEffectIn(ctx.db, code.owner, parts, 0) !== undefined) return false;
  return parts.every((id) => {
    const part = code.body.exprs[id];
    const isRunForEffect = part.kind === "block" && part.statements.some(({ kind }) => kind === "expr");
    return !isRunForEffect && exprTypes[id] !== NEVER;
  });
}

function refuseHiddenEffects(ctx: AssistContext, builder: EditBuilder, value: Expr): void {
  const found = lowered(ctx, value);
  const name = found && hiddenEffectIn(ctx.db, found.code.owner, partsOf(found.code, found.expr));
  if (name !== undefined) builder.refuse(`\`${name}\` has side effects, and this would change when it runs.`);
}

/** The `f` of `f()`, if it can be passed in the place of `|| f()`. */
function plainFunctionOf(ctx: AssistContext, call: Expr): Expr | undefined {
  if (call.kind !== "CallExpr" || call.callee?.kind !== "PathExpr" || call.argList?.args.length !== 0) return undefined;
  const [found, type] = [ctx.exprOf(call), ctx.typeOf(call.callee)];
  const callee = type === undefined ? undefined : tyData(type);
  if (!found || callee?.kind !== "fnDef" || found.code.types.adjustments.has(found.expr)) return undefined;
  const data = itemData(ctx.db, callee.def);
  return data.kind === "fn" && !data.unsafe && !data.abi ? call.callee : undefined;
}

const EAGER = "fn width(given: Option<u32>) -> u32 { given.unwrap_or(80) }";
const LAZY = "fn width(given: Option<u32>) -> u32 { given.unwrap_or_else(|| 80) }";

export const replaceWithLazyMethod = defineAssist({
  id: "replace_with_lazy_method",
  kind: "refactor.rewrite",
  doc: "Computes a fallback only when it is needed, unless it is seen to have side effects. Those inside libraries are not seen.",
  example: { before: EAGER.replace("unwrap", "$$0unwrap"), after: LAZY },
  offer(ctx) {
    const fallback = fallbackAt(ctx, "eager");
    if (!fallback?.call.receiver || !canBeSkipped(ctx, fallback.argument)) return undefined;
    const { call, name, argument, other, hasParameter } = fallback;
    const type = ctx.typeOf(argument);
    if (type === undefined || (mayBorrow(ctx.db, type) && temporariesIn(ctx, argument).length > 0)) return undefined;
    // The closure holds its borrows during the call, when the receiver and the other argument hold theirs.
    const uses = effectsAt(ctx, argument)?.uses ?? new Set();
    const others = [fallback.call.receiver, ...(call.argList?.args.slice(1) ?? [])].map((each) => effectsAt(ctx, each));
    if (others.some((each) => !each || overlap([...each.changes, ...each.moves], uses))) return undefined;
    return {
      label: `Replace ${name.text} with ${other}`,
      target: call,
      edit(builder) {
        refuseHiddenEffects(ctx, builder, argument);
        builder.replace(name, other);
        const passed = hasParameter ? undefined : plainFunctionOf(ctx, argument);
        builder.replace(argument, passed ?? rust`|${hasParameter ? "_" : ""}| ${argument}`);
      },
    };
  },
});

/** The value that the function or closure gives, if it is safe to compute when it is not needed. */
function eagerValue(ctx: AssistContext, { argument, hasParameter }: Fallback): Expr | undefined {
  if (argument.kind === "PathExpr") return hasParameter ? undefined : argument;
  if (argument.kind !== "ClosureExpr" || !argument.body || argument.retType || argument.isAsync) return undefined;
  const { body } = argument;
  if (argument.paramList?.params.some(({ pat }) => !pat || usesBindings(ctx, body, pat))) return undefined;
  const mayFail = effectsAt(ctx, body)?.mayPanic || /\b(unwrap|expect|unsafe)\b/.test(body.text);
  return canBeSkipped(ctx, body) && !mayFail ? (soleExpression(body) ?? body) : undefined;
}

export const replaceWithEagerMethod = defineAssist({
  id: "replace_with_eager_method",
  kind: "refactor.rewrite",
  doc: "Computes a fallback before the call, unless it is seen to have side effects or to panic. Panics inside the functions that it calls are not seen.",
  example: { before: LAZY.replace("unwrap", "$$0unwrap"), after: EAGER },
  offer(ctx) {
    const fallback = fallbackAt(ctx, "lazy");
    const value = fallback && eagerValue(ctx, fallback);
    if (!fallback || !value) return undefined;
    const { call, name, argument, other } = fallback;
    return {
      label: `Replace ${name.text} with ${other}`,
      target: call,
      edit(builder) {
        refuseHiddenEffects(ctx, builder, value);
        builder.replace(name, other);
        replaceKeepingComments(
          ctx,
          builder,
          argument,
          value === argument ? rust`${fittedInto(value, "X()")}()` : lifted(value),
        );
      },
    };
  },
});

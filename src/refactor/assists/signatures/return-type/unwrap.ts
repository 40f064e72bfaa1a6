import type { FileRange } from "../../../../base/text";
import { nameOf } from "../../../../names";
import { type Located, beside, exprAt, resolveType, scopeAt } from "../../../../semantics";
import * as ast from "../../../../syntax";
import { UNIT, tyData, typeAsSource } from "../../../../types";
import { type Piece, fitted } from "../../../edit";
import { corePath } from "../../common/core-items";
import type { AssistContext } from "../../context";
import { type Offer, defineAssist } from "../../define";
import { STD_ENUM_PATHS, type StdEnum, isFromStd, stdEnumOf } from "../../common/std-enums";
import { NestedEdits } from "../support/nested-edits";
import { spelledNode, writtenList } from "../support/written";
import { type Call, type ResultExpr, type Returning, callsOfClosure, callsToAdapt, returningAtCursor } from "./results";

/** Where the `value` of `Ok(value)` or `Some(value)` is written. */
function successValue(ctx: AssistContext, { code }: Returning, result: ResultExpr): FileRange | undefined {
  const call = code.body.exprs[result.expr];
  const variant = call.kind === "call" ? code.types.exprPaths.get(call.callee)?.def : undefined;
  if (variant === undefined || !isFromStd(ctx.db, variant) || !/^(Ok|Some)$/.test(nameOf(ctx.db, variant)))
    return undefined;
  const { node } = result;
  return node.kind === "CallExpr" && node.argList
    ? writtenList(ctx.sema, beside(result, node.argList))?.entries[0]
    : undefined;
}

/** As it is written where possible, since that has the lifetimes. */
function valueType(ctx: AssistContext, { written, type }: Returning): Piece {
  const [value] = tyData(type).args;
  const args = written.kind === "PathType" ? written.path?.segments.at(-1)?.genericArgList?.args : undefined;
  const first = args?.find((arg) => arg.kind === "TypeArg")?.type;
  return first && resolveType(ctx.sema, ctx.located(first)) === value ? first : ctx.typeText(value, written);
}

/** The `?`, `.unwrap()` or `.expect("..")` that takes the value out of a call's result. */
function unwrapperOf({ node }: Call): ast.Expr | undefined {
  const { parent } = node;
  if (parent?.kind === "TryExpr") return parent;
  const isPlain = parent?.kind === "MethodCallExpr" && parent.argList?.args.every(({ kind }) => kind === "Literal");
  return isPlain && /^(unwrap|expect)$/.test(parent.nameRef?.ident ?? "") ? parent : undefined;
}

/** What gives a caller the old type back. */
function rewrapping(
  { db, sema }: AssistContext,
  wrapper: StdEnum,
  { type }: Returning,
  place: Located,
): [string, string] {
  const { module } = scopeAt(sema, place);
  const path = corePath(db, module, `${STD_ENUM_PATHS[wrapper]}::${wrapper === "Option" ? "Some" : "Ok"}`);
  if (wrapper === "Option") return [`${path}(`, ")"];
  const call = ast.isExpr(place.node) && place.node.kind !== "PathExpr" ? exprAt(sema, place) : undefined;
  const error = typeAsSource(
    db,
    tyData(call ? call.code.types.exprTypes[call.expr] : type).args[1] ?? tyData(type).args[1],
    module,
  );
  return [error === undefined ? `${path}(` : `${path}::<_, ${error}>(`, ")"];
}

/** `Ok(())` leaves nothing behind where nothing is needed. */
function removeUnit(ctx: AssistContext, edits: NestedEdits, { node, range }: ResultExpr): boolean {
  const { parent } = node;
  if (
    node.root !== ctx.root.node ||
    (parent?.kind !== "BlockExpr" && parent?.kind !== "ReturnExpr" && parent?.kind !== "BreakExpr")
  )
    return false;
  const start = ctx.text.slice(0, range.start).trimEnd().length;
  const isAlone = ctx.text[start - 1] === "{" && ctx.text.slice(range.end, parent.end).trim() === "}";
  edits.replace({ ...range, start, end: isAlone ? parent.end - 1 : range.end }, "");
  return true;
}

function offerUnwrapping(ctx: AssistContext, wrapper: StdEnum): Offer | undefined {
  const returning = returningAtCursor(ctx);
  if (!returning || stdEnumOf(ctx.db, returning.type) !== wrapper || returning.tried.length > 0) return undefined;
  const { owner, retType, written, type, results } = returning;
  const values = results.map((result) => successValue(ctx, returning, result));
  const newType = valueType(ctx, returning);
  if (!values.every((value) => value !== undefined) || newType === undefined) return undefined;
  if (owner.kind === "ClosureExpr" && !callsOfClosure(ctx, returning)) return undefined;
  return {
    label: `Unwrap ${wrapper} return type`,
    target: written,
    edit(builder) {
      const edits = new NestedEdits();
      const isUnit = tyData(type).args[0] === UNIT;
      if (isUnit) builder.delete({ start: owner.paramList?.end ?? retType.start, end: retType.end });
      else builder.replace(written, newType);
      const rewrap = (place: Located): [string, string] => rewrapping(ctx, wrapper, returning, place);
      for (const call of callsToAdapt(ctx, builder, edits, returning, rewrap)) {
        const unwrapper = unwrapperOf(call);
        const whole = unwrapper && spelledNode(ctx.sema, beside(call, unwrapper));
        if (whole) edits.rewrite(whole, (copy) => copy(call.range));
        else edits.surround(call.range, ...rewrap(call));
      }
      for (const [index, result] of results.entries()) {
        const isEmpty = ctx.text.slice(values[index].start, values[index].end) === "()";
        if (!isEmpty || !removeUnit(ctx, edits, result))
          edits.rewrite(result.range, (copy) => fitted(copy(values[index]), result.node));
      }
      edits.applyTo(ctx.db, builder);
    },
  };
}

export const unwrapResultReturnType = defineAssist({
  id: "unwrap_result_return_type",
  kind: "refactor.rewrite",
  doc: "Takes the `Result` off a function that only ever returns `Ok`. Callers lose their `?` or `unwrap`, or else wrap the value themselves.",
  example: {
    before: "fn port() -> $0Result<u16, ()> { Ok(80) }\nfn next() -> Result<u16, ()> { Ok(port()? + 1) }",
    after: "fn port() -> u16 { 80 }\nfn next() -> Result<u16, ()> { Ok(port() + 1) }",
  },
  offer: (ctx) => offerUnwrapping(ctx, "Result"),
});

export const unwrapOptionReturnType = defineAssist({
  id: "unwrap_option_return_type",
  kind: "refactor.rewrite",
  doc: "Takes the `Option` off a function that only ever returns `Some`. Callers lose their `?` or `unwrap`, or else wrap the value themselves.",
  example: {
    before: "fn port() -> $0Option<u16> { Some(80) }\nfn next() -> Option<u16> { Some(port()? + 1) }",
    after: "fn port() -> u16 { 80 }\nfn next() -> Option<u16> { Some(port() + 1) }",
  },
  offer: (ctx) => offerUnwrapping(ctx, "Option"),
});

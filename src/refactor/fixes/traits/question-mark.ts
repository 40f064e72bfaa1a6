/** Fixes for a `?` whose function returns something else than its operand is. */
import { hasLineBreak } from "../../../base/lines";
import type { FileRange } from "../../../base/text";
import type { Fault } from "../../../checks";
import { type Scope, crateOf, findPath, stdItem } from "../../../names";
import { beside, rangeOf, scopeAt, typeOfExpr, writtenSpan } from "../../../semantics";
import type * as ast from "../../../syntax";
import * as types from "../../../types";
import { hasLifetimes } from "../../../types/regions";
import { type TyId, tyData } from "../../../types";
import { rangeInFile } from "../../assists/common/expanded";
import { STD_ENUM_PATHS, type StdEnum, stdEnumOf, stdTypeName } from "../../assists/common/std-enums";
import { isErrorObject } from "../../assists/common/type-shapes";
import type { AssistContext } from "../../assists/context";
import { type Call, type Exits, exitsOf, returningOf } from "../../assists/signatures/return-type/results";
import { errorOfResultAlias, successPath, wrapResults } from "../../assists/signatures/return-type/wrapping";
import { hasFixedSignature } from "../../assists/signatures/support/uses";
import { type EditBuilder, type Piece, isBlockLike, rust, tabStop } from "../../edit";
import { defineFix } from "../define";
import { converts, exitAround, triedType } from "../surroundings";

interface Clash {
  readonly wrapper: StdEnum;
  /** What the function returns. */
  readonly target: TyId;
  readonly scope: Scope;
}

function clashOf({ db, sema }: AssistContext, { finding: { report, node: at } }: Fault): Clash | undefined {
  if (report.unmet?.reason.kind !== "result" || at.node.kind !== "TryExpr" || !at.node.expr) return undefined;
  const wrapper = stdEnumOf(db, typeOfExpr(sema, beside(at, at.node.expr)));
  return wrapper && { wrapper, target: types.subjectOf(report.unmet.failure.root), scope: scopeAt(sema, at) };
}

function errorText({ db }: AssistContext, scope: Scope, error: TyId): string | undefined {
  if (error === types.refTy(types.STR)) return "&'static str";
  const isWritable = !hasLifetimes(db, error) && !types.has(error, types.Has.opaque);
  return isWritable ? types.typeAsSource(db, error, scope.module) : undefined;
}

/** `Box<dyn Error>`, if it takes each of the errors. */
function boxedErrorText(ctx: AssistContext, scope: Scope, errors: readonly TyId[]): string | undefined {
  const { db } = ctx;
  const box = stdItem(db, crateOf(scope.module), ["alloc", "boxed", "Box"]);
  const trait = ctx.coreItem("error::Error");
  const [boxPath, path] = [box, trait].map((def) => (def === undefined ? undefined : findPath(db, def, scope.module)));
  if (!boxPath || !path || trait === undefined) return undefined;
  const isText = (error: TyId): boolean => error === types.refTy(types.STR) || stdTypeName(db, error) === "String";
  const isBoxed = (error: TyId): boolean => types.adtOf(error) === box && isErrorObject(db, tyData(error).args[0]);
  const fits = (error: TyId): boolean =>
    isText(error) || isBoxed(error) || types.implementsTrait(db, scope, error, trait);
  return errors.every(fits) ? `${boxPath}<dyn ${path}>` : undefined;
}

interface Wrapping {
  /** What goes before and after the old return type. */
  readonly around: readonly [string, string];
  /** A type that fails as the new one does. Absent where the errors are boxed. */
  readonly alike?: TyId;
}

/** The return type with which every `?` of the function holds. */
function wrappingFor(ctx: AssistContext, { wrapper, scope }: Clash, exits: Exits): Wrapping | undefined {
  const { db } = ctx;
  const { owner, code } = exits;
  const operands = exits.tried.map((operand) => code.types.exprTypes[operand]);
  if (operands.length === 0 || operands.some((type) => stdEnumOf(db, type) !== wrapper)) return undefined;
  const path = ctx.corePath(STD_ENUM_PATHS[wrapper], owner);
  if (wrapper === "Option") return { around: [`${path}<`, ">"], alike: operands[0] };
  const errors = operands.map((type) => tyData(type).args[1]);
  const aliased = errorOfResultAlias(ctx, owner);
  if (aliased !== undefined && errors.every((error) => converts(ctx, scope, error, aliased)))
    return { around: ["Result<", ">"], alike: types.mapChildren(operands[0], () => aliased) };
  const same = new Set(errors).size === 1 ? errorText(ctx, scope, errors[0]) : undefined;
  const error = same ?? boxedErrorText(ctx, scope, errors);
  if (error === undefined) return undefined;
  return { around: [`${path}<`, `, ${error}>`], alike: same === undefined ? undefined : operands[0] };
}

/** Gives each bare `return` the value `success`. What the others return is left to be wrapped. */
function fillReturns(
  ctx: AssistContext,
  builder: EditBuilder,
  { code, returns }: Exits,
  success: string,
): { range: FileRange }[] {
  return returns.flatMap((exit) => {
    const at = code.exprSyntax(exit);
    const value = at?.node.kind === "ReturnExpr" ? at.node.expr : undefined;
    const range = at && writtenSpan(ctx.db, rangeOf(beside(at, value ?? at.node)));
    if (!range) return builder.refuse("A macro returns from this function, and cannot be rewritten.");
    if (!value) builder.insert(range.end, ` ${success}`);
    return value ? { range } : [];
  });
}

function endWith(ctx: AssistContext, builder: EditBuilder, body: ast.BlockExpr, success: string): void {
  const { tailExpr } = body;
  const last = tailExpr ?? body.statements.at(-1);
  const end = tailExpr ?? (last?.kind === "ExprStmt" ? last.expr : undefined);
  if (!last || (end && (end.kind === "ReturnExpr" || ctx.typeOf(end) === types.NEVER))) return;
  if (tailExpr?.text === "()") return builder.replace(tailExpr, success);
  if (tailExpr && !isBlockLike(tailExpr)) builder.insert(last.end, ";");
  builder.insertAfter(last, success, hasLineBreak(ctx.text, body.start, last.start) ? "\n" : " ");
}

export const changeReturnTypeForTry = defineFix({
  id: "change_return_type_for_try",
  doc: "Makes a function return the `Result` or `Option` that its `?` needs. Its results go in `Ok` or `Some`, and its callers take them out with `?` if they can, or else with `unwrap`.",
  example: {
    before: "fn skip(step: Result<u8, char>) {\n    step$0?;\n}",
    after: "fn skip(step: Result<u8, char>) -> Result<(), char> {\n    step?;\n    Ok(())\n}",
  },
  mends: ["unmet-bound"],
  offer(ctx, fault, node) {
    const clash = clashOf(ctx, fault);
    const { sema } = ctx;
    const exit = clash && exitAround(fault.finding.node, sema);
    const fn = exit?.node.kind === "Fn" ? node.closest("Fn") : undefined;
    if (!clash || !fn?.body || !fn.paramList || fn.isConst || stdEnumOf(ctx.db, clash.target)) return undefined;
    const { wrapper, target } = clash;
    const { body, paramList, retType } = fn;
    // What runs `main` or a test takes a `Result<(), E>` as well.
    const isEntry = fn.name?.ident === "main" || fn.attrs.some(({ pathText }) => /(^|::)test$/.test(pathText));
    if (isEntry ? wrapper !== "Result" || target !== types.UNIT : hasFixedSignature(fn)) return undefined;
    const exits = exitsOf(ctx, fn);
    const wrapping = exits && wrappingFor(ctx, clash, exits);
    const returning = exits && target !== types.UNIT ? returningOf(ctx, exits) : undefined;
    if (!exits || !wrapping || (target !== types.UNIT && !returning) || target === types.NEVER) return undefined;
    const { around, alike } = wrapping;
    const type = rust`${around[0]}${retType?.type ?? "()"}${around[1]}`;
    const passesOn = (call: Call): boolean =>
      exitAround(call, sema)?.node === exit?.node ||
      (alike !== undefined && triedType(ctx, call, scopeAt(sema, call), alike) !== undefined);
    return {
      label: `Change the return type to \`${type.text}\``,
      edit(builder) {
        if (retType?.type) builder.replace(retType.type, type);
        else builder.insert(paramList.end, [" -> ", type]);
        const success = `${successPath(ctx, exits, wrapper)}(())`;
        const results = returning?.results ?? fillReturns(ctx, builder, exits, success);
        wrapResults(ctx, builder, exits, wrapper, results, passesOn);
        if (!returning) endWith(ctx, builder, body, success);
      },
    };
  },
});

/** The call that makes an error of `None`. The closure names its type, since `?` would not decide it. */
function okOr(ctx: AssistContext, { target, scope }: Clash): [method: string, argument: Piece] | undefined {
  const error = tyData(target).args[1];
  if (error === types.UNIT) return ["ok_or", "()"];
  if (converts(ctx, scope, types.refTy(types.STR), error)) return ["ok_or", rust`"${tabStop("a value is missing")}"`];
  const text = types.typeAsSource(ctx.db, error, scope.module);
  return text === undefined ? undefined : ["ok_or_else", rust`|| -> ${text} { ${tabStop("todo!()")} }`];
}

export const convertBeforeTry = defineFix({
  id: "convert_before_try",
  doc: "Turns a `Result` into an `Option` before `?`, or the other way, to suit what the function returns.",
  example: {
    before: "fn next(step: Result<u8, char>) -> Option<u8> { Some(step$0? + 1) }",
    after: "fn next(step: Result<u8, char>) -> Option<u8> { Some(step.ok()? + 1) }",
  },
  mends: ["unmet-bound"],
  offer(ctx, fault) {
    const clash = clashOf(ctx, fault);
    const { node: at } = fault.finding;
    const mark = at.node.lastToken && rangeInFile(ctx, at, at.node.lastToken);
    const wanted = stdEnumOf(ctx.db, clash?.target);
    if (!clash || !mark || !wanted || wanted === clash.wrapper) return undefined;
    const call = wanted === "Option" ? (["ok", undefined] as const) : okOr(ctx, clash);
    if (!call) return undefined;
    const [method, argument] = call;
    return {
      label: `Add .${method}(${argument ? ".." : ""}) before \`?\``,
      isPreferred: true,
      edit: (builder) => builder.insert(mark.start, rust`.${method}(${argument})`),
    };
  },
});

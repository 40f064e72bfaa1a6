import { isKind } from "../../../base/tags";
import { type DefId, kindOf } from "../../../names";
import type * as ast from "../../../syntax";
import { type TyId, genericsOf, signatureOf, tyData } from "../../../types";
import { joined, tabStop } from "../../edit";
import type { AssistContext } from "../context";
import { defineAssist } from "../define";
import { annotationFor } from "./support/type-facts";

interface GenericCall {
  readonly call: ast.CallExpr | ast.MethodCallExpr;
  readonly name: ast.NameRef;
  readonly turbofish: ast.GenericArgList | undefined;
  readonly def: DefId;
  /** The indexes, among all the function's generic parameters, of those that a turbofish gives. */
  readonly params: readonly number[];
}

function genericCallAtCursor(ctx: AssistContext): GenericCall | undefined {
  const call = ctx.nodeAtCursor("CallExpr", "MethodCallExpr");
  const callee = call?.kind === "CallExpr" ? call.callee : call;
  const named =
    callee?.kind === "PathExpr" ? callee.path?.segments.at(-1) : call?.kind === "MethodCallExpr" ? call : undefined;
  const name = named?.nameRef;
  if (!call?.argList || !callee || !name || ctx.range.start < name.start || ctx.range.end > call.argList.start)
    return undefined;
  const found = ctx.exprOf(callee);
  const def = found?.code.types[callee === call ? "callees" : "exprPaths"].get(found.expr)?.def;
  if (def === undefined || kindOf(ctx.db, def) !== "fn") return undefined;
  const params = genericsOf(ctx.db, def).params.flatMap(({ owner, kind }, index) =>
    owner === def && kind !== "impl" ? [index] : [],
  );
  return params.length > 0 ? { call, name, turbofish: named.genericArgList, def, params } : undefined;
}

export const addTurboFish = defineAssist({
  id: "add_turbo_fish",
  kind: "refactor.rewrite",
  doc: "Adds `::<_>` to the call of a generic function or method.",
  example: {
    before: "fn toll(axles: Option<u8>) -> Option<u8> { axles.ma$0p(|n| n * 3) }",
    after: "fn toll(axles: Option<u8>) -> Option<u8> { axles.map::<${1:_}, ${0:_}>(|n| n * 3) }",
  },
  offer(ctx) {
    const found = genericCallAtCursor(ctx);
    if (!found || found.turbofish) return undefined;
    const holes = found.params.map((_, index, all) => tabStop("_", (index + 1) % all.length));
    return {
      label: "Add `::<>`",
      target: found.name,
      edit: (builder) => builder.insert(found.name.end, ["::<", joined(holes, ", "), ">"]),
    };
  },
});

export const addTypeAscription = defineAssist({
  id: "add_type_ascription",
  kind: "refactor.rewrite",
  doc: "Adds `: _` to a `let` whose value comes from a generic function or method.",
  example: {
    before: "fn label(price: Option<u32>) {\n    let is_dear = price.ma$0p(|cents| cents > 500);\n}",
    after: "fn label(price: Option<u32>) {\n    let is_dear: ${0:_} = price.map(|cents| cents > 500);\n}",
  },
  offer(ctx) {
    const found = genericCallAtCursor(ctx);
    const statement = found?.call.parent;
    if (!found || found.turbofish || statement?.kind !== "LetStmt" || statement.type || !statement.pat)
      return undefined;
    const { end } = statement.pat;
    return {
      label: "Add `: _` before assignment operator",
      target: found.name,
      edit: (builder) => builder.insert(end, [": ", tabStop("_")]),
    };
  },
});

/** Whether knowing `type` tells the parameter. Nothing can be learnt backwards through `T::Assoc`. */
function determines(type: TyId, param: number): boolean {
  const data = tyData(type);
  if (data.kind === "param") return data.index === param;
  return !isKind(data, "projection", "opaque") && data.args.some((arg) => determines(arg, param));
}

export const replaceTurbofishWithExplicitType = defineAssist({
  id: "replace_turbofish_with_explicit_type",
  kind: "refactor.rewrite",
  doc: "Moves what a turbofish says to the type of the `let`, where that type says as much.",
  example: {
    before: `fn widen<N: From<u8>>(small: u8) -> N { N::from(small) }
fn minutes(hours: u8) -> u32 {
    let wide = wi$0den::<u32>(hours);
    wide * 60
}`,
    after: `fn widen<N: From<u8>>(small: u8) -> N { N::from(small) }
fn minutes(hours: u8) -> u32 {
    let wide: u32 = widen(hours);
    wide * 60
}`,
  },
  offer(ctx) {
    const found = genericCallAtCursor(ctx);
    if (!found?.turbofish) return undefined;
    const { call, turbofish, def, params } = found;
    const value = call.parent?.kind === "TryExpr" || call.parent?.kind === "AwaitExpr" ? call.parent : call;
    const statement = value.parent;
    if (statement?.kind !== "LetStmt" || !statement.pat || (statement.type && statement.type.kind !== "InferType"))
      return undefined;
    const { returns, written } = signatureOf(ctx.db, def);
    const result =
      value.kind === "AwaitExpr" ? written : value.kind === "TryExpr" ? tyData(returns).args.at(0) : returns;
    if (result === undefined || !params.every((param) => determines(result, param))) return undefined;
    const isArgument = tyData(result).kind === "param" && turbofish.args.length === 1;
    if (!isArgument && turbofish.descendantsOfKind("Lifetime").length > 0) return undefined;
    const type = ctx.typeOf(value);
    const inferred = (): string | undefined => (type === undefined ? undefined : annotationFor(ctx, type, statement));
    const annotation = isArgument ? turbofish.args[0] : inferred();
    if (annotation === undefined) return undefined;
    const { pat } = statement;
    return {
      label: "Replace turbofish with explicit type",
      target: turbofish,
      edit(builder) {
        builder.replace({ start: pat.end, end: (statement.type ?? pat).end }, [": ", annotation]);
        builder.delete(turbofish);
      },
    };
  },
});

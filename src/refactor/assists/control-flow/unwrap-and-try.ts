import type { Expr } from "../../../syntax";
import { type TyId, adjustedType, displayType, tyData } from "../../../types";
import { type EditBuilder, block, fitted, fittedInto, lifted, rust } from "../../edit";
import { lowered } from "../common/evaluation";
import type { AssistContext } from "../context";
import { defineAssist } from "../define";
import { replaceKeepingComments, withoutParentheses } from "../common/blocks";
import { stdEnumOf, stdMethodOwner, stdVariantPath } from "../common/std-enums";

/** In `&match …` the arms must have the very type that is expected, so a `&Box<T>` no longer passes for a `&T`. */
function reliesOnDeref(ctx: AssistContext, { parent }: Expr): boolean {
  const found = parent?.kind === "RefExpr" ? ctx.exprOf(parent) : undefined;
  if (!found) return false;
  const [own] = tyData(found.code.types.exprTypes[found.expr]).args;
  const [wanted = own] = tyData(adjustedType(found.code.types, found.expr)).args;
  return own !== wanted && !/^(str|Path|OsStr|CStr|dyn .*|\[[^;]*\])$/.test(displayType(ctx.db, wanted));
}

function replaceWithMatch(
  ctx: AssistContext,
  builder: EditBuilder,
  node: Expr,
  operand: Expr,
  success: "Some" | "Ok",
  failure: string,
): void {
  const arms = block([`${stdVariantPath(ctx, success, node)}(it) => it,`, `${failure},`], ctx.indentUnit);
  const scrutinee = fittedInto(lifted(withoutParentheses(operand)), "match X {}");
  replaceKeepingComments(ctx, builder, node, fitted(rust`match ${scrutinee} ${arms}`, node));
}

export const replaceUnwrapWithMatch = defineAssist({
  id: "replace_unwrap_with_match",
  kind: "refactor.rewrite",
  doc: "Spells out `unwrap` on an `Option` or `Result` as a `match`, which still panics on failure.",
  example: {
    before: `
fn width(given: Option<u32>) -> u32 {
    given.$0unwrap()
}`,
    after: `
fn width(given: Option<u32>) -> u32 {
    match given {
        Some(it) => it,
        None => unreachable!(),
    }
}`,
  },
  offer(ctx) {
    const call = ctx.tokenAtCursor("unwrap")?.parent.parent;
    if (call?.kind !== "MethodCallExpr" || !call.receiver || call.attrs.length > 0) return undefined;
    const { receiver } = call;
    const found = lowered(ctx, receiver);
    const kind = stdEnumOf(ctx.db, found?.code.types.exprTypes[found.expr]);
    if (!kind || stdMethodOwner(ctx, call) !== kind || reliesOnDeref(ctx, call)) return undefined;
    return {
      label: "Replace unwrap with match",
      target: call,
      edit(builder) {
        const failure =
          kind === "Option" ? stdVariantPath(ctx, "None", call) : `${stdVariantPath(ctx, "Err", call)}(_)`;
        replaceWithMatch(
          ctx,
          builder,
          call,
          receiver,
          kind === "Option" ? "Some" : "Ok",
          `${failure} => unreachable!()`,
        );
      },
    };
  },
});

/** The type that a `?` here returns. Undefined in a `try` block, which `return` would leave. */
function returnTypeAt(ctx: AssistContext, node: Expr): TyId | undefined {
  const types = ctx.exprOf(node)?.code.types;
  for (const ancestor of node.ancestors()) {
    if (ancestor.kind === "Fn") return types?.returns;
    if (ancestor.kind === "BlockExpr" && ancestor.modifier === "try") return undefined;
    if (ancestor.kind !== "ClosureExpr" && (ancestor.kind !== "BlockExpr" || ancestor.modifier !== "async")) continue;
    const id = ctx.exprOf(ancestor)?.expr;
    if (!types || id === undefined) return undefined;
    const result = types.closures.get(id)?.returns ?? types.exprTypes[id];
    return tyData(result).kind === "asyncBlock" ? tyData(result).args[0] : result;
  }
  return undefined;
}

export const replaceTryExprWithMatch = defineAssist({
  id: "replace_try_expr_with_match",
  kind: "refactor.rewrite",
  doc: "Spells out `?` on an `Option` or `Result` as a `match`, converting the error where `?` did.",
  example: {
    before: `
fn double(given: Result<u32, u8>) -> Result<u32, u8> {
    let n = given$0?;
    Ok(n * 2)
}`,
    after: `
fn double(given: Result<u32, u8>) -> Result<u32, u8> {
    let n = match given {
        Ok(it) => it,
        Err(err) => return Err(err),
    };
    Ok(n * 2)
}`,
  },
  offer(ctx) {
    const node = ctx.tokenAtCursor("?")?.parent;
    if (node?.kind !== "TryExpr" || !node.expr || node.attrs.length > 0) return undefined;
    const operand = node.expr;
    const [type, returns] = [ctx.typeOf(withoutParentheses(operand)), returnTypeAt(ctx, node)];
    const kind = stdEnumOf(ctx.db, type);
    if (type === undefined || returns === undefined || !kind || stdEnumOf(ctx.db, returns) !== kind) return undefined;
    if (reliesOnDeref(ctx, node)) return undefined;
    return {
      label: "Replace try expression with match",
      target: node,
      edit(builder) {
        const failure = stdVariantPath(ctx, kind === "Option" ? "None" : "Err", node);
        if (kind === "Option")
          return replaceWithMatch(ctx, builder, node, operand, "Some", `${failure} => return ${failure}`);
        const error = tyData(type).args[1] === tyData(returns).args[1] ? "err" : "From::from(err)";
        replaceWithMatch(ctx, builder, node, operand, "Ok", `${failure}(err) => return ${failure}(${error})`);
      },
    };
  },
});

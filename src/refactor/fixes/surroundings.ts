/** What the function, closure or block around an expression allows: `.await`, and `?` on which types. */
import type { Scope } from "../../names";
import { type Located, type Semantics, ancestorsThroughMacros, beside, codeAt, exprAt } from "../../semantics";
import * as ast from "../../syntax";
import * as types from "../../types";
import { type TyId, tyData } from "../../types";
import { stdEnumOf } from "../assists/common/std-enums";
import type { AssistContext } from "../assists/context";

/** What a `?` or a `return` at this place leaves. */
export function exitAround(at: Located, sema: Semantics): Located | undefined {
  const isExit = ({ node }: Located): boolean =>
    node !== at.node &&
    (node.kind === "ClosureExpr" ||
      (node.kind === "BlockExpr" && (node.modifier ?? "unsafe") !== "unsafe") ||
      (ast.isItem(node) && node.kind !== "MacroCall"));
  return [...ancestorsThroughMacros(sema, at)].find(isExit);
}

export function canAwait(at: Located, sema: Semantics): boolean {
  return exitAround(at, sema)?.node.token("async") !== undefined;
}

function returnedAround(at: Located, sema: Semantics): TyId | undefined {
  const exit = exitAround(at, sema);
  if (exit?.node.kind === "Fn") return codeAt(sema, at)?.types.returns;
  const found = exit && ast.isExpr(exit.node) ? exprAt(sema, beside(exit, exit.node)) : undefined;
  if (!found) return undefined;
  const { closures, exprTypes } = found.code.types;
  const type = closures.get(found.expr)?.returns ?? exprTypes[found.expr];
  return tyData(type).kind === "asyncBlock" ? tyData(type).args[0] : type;
}

/** Whether `to: From<from>` is known to hold. */
export function converts(ctx: AssistContext, scope: Scope, from: TyId, to: TyId): boolean {
  const trait = ctx.coreItem("convert::From");
  if (trait === undefined || types.hasUnknown(from) || types.hasUnknown(to)) return false;
  return types.holds(ctx.db, scope, types.traitRef(ctx.db, trait, [to, from])) === "yes";
}

/** What `?` gives for a value of this type, if it may stand here. */
export function triedType(ctx: AssistContext, at: Located, scope: Scope, type: TyId): TyId | undefined {
  const wrapper = stdEnumOf(ctx.db, type);
  const returned = wrapper && returnedAround(at, ctx.sema);
  if (returned === undefined || stdEnumOf(ctx.db, returned) !== wrapper) return undefined;
  const [value, error] = tyData(type).args;
  return wrapper === "Option" || converts(ctx, scope, error, tyData(returned).args[1]) ? value : undefined;
}

/** What a call calls, for parameter hints and signature help. */
import { type DefId, itemData } from "../../names";
import { Code, type Located, type Semantics, beside, exprAt, scopeAt } from "../../semantics";
import type * as ast from "../../syntax";
import { type CallSignature, type TyId, callSignature, fnDefOf, fnDefTy, stripReferences, tyData } from "../../types";

export interface Callee extends CallSignature {
  /** A function or constructor; absent for closures, pointers and other values. */
  readonly def: DefId | undefined;
  readonly type: TyId;
  /** In step with `params`; undefined where a parameter has no plain name. */
  readonly names: readonly (string | undefined)[];
  /** One in a method call, whose first parameter is not among the arguments. */
  readonly receivers: 0 | 1;
}

function parameterNames(sema: Semantics, type: TyId): (string | undefined)[] {
  const callee = tyData(type);
  if (callee.kind === "fnDef") {
    const data = itemData(sema.db, callee.def);
    return data.kind === "fn" ? data.params.map(({ name }) => name) : [];
  }
  if (callee.kind !== "closure") return [];
  const { body } = new Code(sema, callee.def);
  const closure = body.exprs[callee.index];
  return (closure.kind === "closure" ? closure.params : []).map((param) => {
    const pat = body.pats[param.pat];
    return pat.kind === "binding" ? body.bindings[pat.binding].name : undefined;
  });
}

function calleeType(sema: Semantics, call: Located<ast.CallExpr | ast.MethodCallExpr>): TyId | undefined {
  const { node } = call;
  if (node.kind === "CallExpr") {
    const found = node.callee && exprAt(sema, beside(call, node.callee));
    return found && stripReferences(found.code.types.exprTypes[found.expr]);
  }
  const found = exprAt(sema, call);
  const method = found?.code.types.callees.get(found.expr);
  return method && fnDefTy(sema.db, method.def, method.args);
}

export function calleeOf(sema: Semantics, call: Located<ast.CallExpr | ast.MethodCallExpr>): Callee | undefined {
  const type = calleeType(sema, call);
  const signature = type === undefined ? undefined : callSignature(sema.db, scopeAt(sema, call), type);
  if (type === undefined || !signature) return undefined;
  return {
    params: signature.params,
    returns: signature.returns,
    def: fnDefOf(type),
    type,
    names: parameterNames(sema, type),
    receivers: call.node.kind === "MethodCallExpr" ? 1 : 0,
  };
}

/** Whether an expression would have its type even if the place where it stands asked for none. */
import { childExprs } from "../../../../flow";
import type { Db } from "../../../../inputs/db";
import { type BindingId, type ExprId, kindOf } from "../../../../names";
import { somePat } from "../../../../flow/walk";
import type { Code } from "../../../../semantics";
import { type TyId, declaredType, rawTy, signatureOf, someType } from "../../../../types";

/** What gave a variable its type, if no annotation did. */
function untypedValueOf({ body }: Code, binding: BindingId): ExprId | undefined {
  const statement = body.exprs
    .flatMap((expr) => (expr.kind === "block" ? expr.statements : []))
    .find(
      (each) =>
        each.kind === "let" && somePat(body, each.pat, (pat) => pat.kind === "binding" && pat.binding === binding),
    );
  return statement?.kind === "let" && !statement.type ? statement.value : undefined;
}

function paramsIn(type: TyId): TyId[] {
  return rawTy(type).kind === "param" ? [type] : rawTy(type).args.flatMap(paramsIn);
}

/** It errs towards yes: a turbofish or another use may settle the type too. */
export function leansOnContext(db: Db, code: Code, id: ExprId): boolean {
  const expr = code.body.exprs[id];
  const leans = (part: ExprId | undefined): boolean => part !== undefined && leansOnContext(db, code, part);
  switch (expr.kind) {
    case "literal":
      return (expr.literal.kind === "int" || expr.literal.kind === "float") && !expr.literal.suffix;
    case "local":
      return leans(untypedValueOf(code, expr.binding));
    case "path": {
      const item = code.types.exprPaths.get(id);
      return item !== undefined && paramsIn(declaredType(db, item.def)).length > 0;
    }
    case "call":
    case "methodCall": {
      const callee = expr.kind === "call" ? code.types.exprPaths.get(expr.callee) : code.types.callees.get(id);
      if (!callee || !["fn", "struct", "variant"].includes(kindOf(db, callee.def))) return false;
      const { params, returns } = signatureOf(db, callee.def);
      const args = expr.kind === "call" ? expr.args : [expr.receiver, ...expr.args];
      const isGiven = (param: TyId): boolean =>
        params.some((type, index) => someType(type, (part) => part === param) && !leans(args[index]));
      return !paramsIn(returns).every(isGiven);
    }
    case "binary":
    case "array":
      return childExprs(expr).every(leans);
    case "cast":
    case "formatArgs":
      return false;
    case "closure":
      return true;
    case "index":
      return leans(expr.base);
    case "block":
      return leans(expr.tail);
    default:
      return childExprs(expr).some(leans);
  }
}

/** Turns what leaves the inlined function into what leaves only its block. */
import { effectsOf } from "../../../../flow";
import type { ExprId } from "../../../../names";
import { type TyId, substitute } from "../../../../types";
import { type Substitution, insertion, needsParentheses } from "../../../edit";
import { parse } from "../../../../syntax";
import { corePath } from "../../common/core-items";
import { type BodyTree, failureOf, isFailure, spotOf } from "../../common/motion";
import type { CallSite } from "./call-site";

export interface Returns {
  readonly substitutions: readonly Substitution[];
  /** A `labelled` block is left by `break`. Only a `closure` can stop a `return` that a macro writes. */
  readonly shape: "plain" | "labelled" | "closure";
  /** The expressions that give the result. */
  readonly values: readonly ExprId[];
}

/** Whether the caller passes on a failure just as it is, so that the body may as well fail for it. */
function passesFailureOn({ tree, spot, instance }: CallSite, inner: BodyTree): boolean {
  const returned: TyId | undefined = tree.returnTypeAt(spot.expr);
  const own = failureOf(tree.db, substitute(inner.types.returns, instance.args));
  const outer = returned === undefined ? undefined : failureOf(tree.db, returned);
  const isPassed = tree.isLast(spot.expr) || tree.expr(tree.parent(spot.expr))?.kind === "try";
  return (
    isPassed &&
    tree.enclosingDeferred(spot.expr) === undefined &&
    !!own?.isDirect &&
    !!outer?.isDirect &&
    own.error === outer.error
  );
}

export function returnsOf(call: CallSite, inner: BodyTree, label: string): Returns {
  const { db, body } = inner;
  const root = body.exprs[body.root];
  const { exits } = effectsOf(db, call.callee.def, [body.root]);
  const values = root.kind === "block" && root.tail !== undefined ? [root.tail] : [];
  const keepsFailures = passesFailureOn(call, inner);
  const failure = failureOf(db, inner.types.returns);
  const core = (path: string): string => corePath(db, call.tree.scopeOf(call.spot.expr).module, path);
  const substitutions: Substitution[] = [];
  for (const id of exits) {
    const exit = body.exprs[id];
    const spot = spotOf(inner, id);
    if (exit.kind === "return" && exit.value !== undefined) values.push(exit.value);
    if (keepsFailures && (exit.kind === "try" || (!spot && isFailure(inner, id)))) continue;
    const text = spot && call.callee.node.source.slice(spot.range.start, spot.range.end);
    if (!spot || !text) return { substitutions: [], shape: "closure", values };
    const { start, end } = spot.range;
    if (exit.kind === "return") {
      substitutions.push({ range: { start, end: start + "return".length }, with: `break ${label}` });
      continue;
    }
    const tried = exit.kind === "try" ? failureOf(db, inner.types.exprTypes[exit.operand]) : undefined;
    if (!failure?.isDirect || !tried?.isDirect) return { substitutions: [], shape: "closure", values };
    const [err, none] = [core("result::Result::Err"), core("option::Option::None")];
    const error = tried.error === failure.error ? "error" : "error.into()";
    const arms =
      failure.error === undefined
        ? `${core("option::Option::Some")}(value) => value, ${none} => break ${label} ${none}`
        : `${core("result::Result::Ok")}(value) => value, ${err}(error) => break ${label} ${err}(${error})`;
    const shape = parse("match x {}", "expression").expr;
    const isWrapped = shape !== undefined && needsParentheses(shape, spot.node);
    substitutions.push(insertion(start, `${isWrapped ? "(" : ""}match `), {
      range: { start: end - 1, end },
      with: ` { ${arms} }${isWrapped ? ")" : ""}`,
    });
  }
  return { substitutions, shape: substitutions.length > 0 ? "labelled" : "plain", values };
}

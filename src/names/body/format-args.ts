/** Pairs the placeholders of a format string with their arguments. */
import { type FormatArgument, parseFormatString } from "../../macros";
import type * as ast from "../../syntax";
import type { Expr, ExprId } from "../model/body";
import type { BodyContext } from "./context";
import { lowerExpr } from "./expressions";

/** The expansion writes a named argument as `"name" = value`. */
function nameAndValue(node: ast.Expr): [string | undefined, ast.Expr] {
  const isNamed = node.kind === "BinExpr" && node.lhs?.kind === "Literal" && node.op === "=" && node.rhs;
  return isNamed ? [node.lhs.text.slice(1, -1), node.rhs] : [undefined, node];
}

export function lowerFormatArgs(cx: BodyContext, [text, ...written]: readonly ast.Expr[]): Expr {
  const template = text && lowerExpr(cx, text, text);
  const operands = written.map(nameAndValue);
  const args = operands.map(([, value]) => lowerExpr(cx, value, value));
  const placeholders = args.length > 0 ? (parseFormatString(text.text)?.placeholders ?? []) : [];
  const named = new Map(operands.flatMap(([name], at) => (name === undefined ? [] : [[name, args[at]] as const])));

  const used = placeholders.flatMap(({ value, width, precision }) => [value, width, precision]);
  const captures = used.filter((each) => each?.kind === "name" && !named.has(each.name));
  const captured = new Map(captures.map((each, at) => [each, args[args.length - captures.length + at]]));
  const argumentOf = (each: FormatArgument | undefined): ExprId | undefined =>
    each && (each.kind === "name" ? (named.get(each.name) ?? captured.get(each)) : args[each.index]);

  const formatted = placeholders.flatMap(({ value, style }) => {
    const arg = argumentOf(value);
    return arg === undefined ? [] : { arg, style };
  });
  const counts = placeholders.flatMap(({ width, precision }) =>
    [width, precision].flatMap((it) => argumentOf(it) ?? []),
  );
  return { kind: "formatArgs", template, args, formatted, counts };
}

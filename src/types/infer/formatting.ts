/** `format_args!`, where each placeholder asks for a trait of its argument. */
import { stdItem } from "../../names";
import { crateOf } from "../../names/model/ids";
import { USIZE, traitRef } from "../model/build";
import { rawTy } from "../model/ty";
import { isOpenVariable, isVariable } from "../solver/unifier";
import type { Context } from "./context";
import { type ExprOf, inferExpr } from "./expressions";

const TRAITS_BY_STYLE: Readonly<Record<string, string | undefined>> = {
  "": "Display",
  "?": "Debug",
  "x?": "Debug",
  "X?": "Debug",
  x: "LowerHex",
  X: "UpperHex",
  o: "Octal",
  b: "Binary",
  p: "Pointer",
  e: "LowerExp",
  E: "UpperExp",
};

export function inferFormatArguments(ctx: Context, { template, args, counts, formatted }: ExprOf<"formatArgs">): void {
  const { db, table } = ctx;
  if (template !== undefined) inferExpr(ctx, template);
  for (const arg of args) {
    const type = table.shallow(inferExpr(ctx, arg));
    // A count of any other kind may be a reference to a `usize`.
    if (counts.includes(arg) && (isVariable(type) || rawTy(type).kind === "primitive"))
      ctx.demand({ expr: arg }, USIZE, type);
  }
  for (const { arg, style } of formatted) {
    const name = TRAITS_BY_STYLE[style];
    const trait = name === undefined ? undefined : stdItem(db, crateOf(ctx.owner), ["core", "fmt", name]);
    if (trait === undefined) continue;
    const [bound, type] = [traitRef(db, trait, [ctx.exprTypes[arg]]), table.shallow(ctx.exprTypes[arg])];
    // Every number has the usual traits, so trying each impl would teach nothing.
    if (isVariable(type) && !isOpenVariable(type)) ctx.note(bound, { kind: "format" }, { expr: arg });
    else ctx.require(bound, { kind: "format" }, { expr: arg });
  }
}

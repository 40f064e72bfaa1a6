import { type TextRange, encloses } from "../../../base/text";
import { type Expr, type SyntaxNode, tryParse } from "../../../syntax";
import { type Fragment, type Substitution, copied, fitted, fragment, rust } from "../../edit";
import { defineAssist } from "../define";

interface DebugCall extends TextRange {
  readonly tokens: SyntaxNode;
  readonly args: readonly Expr[];
}

/** Found by its tokens, so that those in the arguments of other macros count too. */
function debugCallOf(tokens: SyntaxNode): DebugCall | undefined {
  const bang = tokens.kind === "TokenTree" ? tokens.firstToken?.previousNonTrivia : undefined;
  const name = bang?.text === "!" ? bang.previousNonTrivia : undefined;
  if (name?.text !== "dbg") return undefined;
  const prefix = /(::)?\bstd::$/.exec(tokens.source.slice(Math.max(name.start - 8, 0), name.start))?.[0] ?? "";
  const list = tryParse(`[${tokens.text.slice(1, -1)}]`, "expression")?.expr;
  if (list?.kind !== "ArrayExpr" || (prefix === "" && name.previousNonTrivia?.text === "::")) return undefined;
  return { start: name.start - prefix.length, end: tokens.end, tokens, args: list.exprs };
}

function outermostCallsIn(node: SyntaxNode): DebugCall[] {
  return node.children.flatMap((child) => debugCallOf(child) ?? outermostCallsIn(child));
}

function valueOf({ tokens, args }: DebugCall): Fragment {
  if (args.length === 0) return fragment("()");
  const range = { start: tokens.start + args[0].start, end: tokens.start + args[args.length - 1].end };
  const nested = outermostCallsIn(tokens).map((call): Substitution => {
    const inner = { start: call.start - tokens.start, end: call.end - tokens.start };
    const place = args[0].root.covering(inner);
    return { range: call, with: fitted(valueOf(call), place.kind === "MacroCall" ? (place.parent ?? place) : place) };
  });
  const values = copied(tokens.source, range, nested);
  return args.length === 1 ? values : rust`(${values})`;
}

function onlyLooks(expr: Expr | undefined): boolean {
  if (expr?.kind === "FieldExpr") return onlyLooks(expr.receiver);
  return expr?.kind === "RefExpr" ? onlyLooks(expr.expr) : expr?.kind === "PathExpr" || expr?.kind === "Literal";
}

export const removeDbg = defineAssist({
  id: "remove_dbg",
  kind: "quickfix",
  doc: "Removes the `dbg!` at the cursor, or all in the selection, and keeps what they compute.",
  example: {
    before: "fn area(side: u32) -> u32 { $0dbg!(side + 1) * side }",
    after: "fn area(side: u32) -> u32 { (side + 1) * side }",
  },
  offer(ctx) {
    const around = ctx.nodeAtCursor("MacroCall") ?? (ctx.hasSelection ? ctx.root.node.covering(ctx.range) : undefined);
    if (!around?.text.includes("dbg")) return undefined;
    const calls = outermostCallsIn(around).filter((call) => encloses(call, ctx.range) || encloses(ctx.range, call));
    if (calls.length === 0) return undefined;
    return {
      label: "Remove dbg!()",
      target: { start: calls[0].start, end: calls[calls.length - 1].end },
      edit(builder) {
        for (const call of calls) {
          const holder = call.tokens.parent ?? call.tokens;
          const place = holder.kind === "MacroCall" ? (holder.parent ?? holder) : call.tokens;
          if (place.parent?.kind === "ExprStmt" && call.args.every(onlyLooks)) builder.deleteWithSpace(place.parent);
          else builder.replace(call, fitted(valueOf(call), place));
        }
      },
    };
  },
});

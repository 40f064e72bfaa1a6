/** The names that a format string can capture. */
import { kindOf } from "../../../names";
import { descend } from "../../../semantics";
import type * as ast from "../../../syntax";
import { addLocals, visitNamesInScope } from "./paths";
import { addItem } from "../display/render";
import type { Request } from "../request";

/** A string that is still malformed stops at the call of the built-in macro. */
function isTemplate({ parent, previousNonTrivia }: ast.SyntaxToken): boolean {
  const call = parent.kind === "TokenTree" ? parent.parent : undefined;
  if (call?.kind === "MacroCall")
    return previousNonTrivia?.text === "(" && /\bformat_args(_nl)?$|const_format_args$/.test(call.path?.text ?? "");
  return parent.parent?.kind === "BuiltinExpr" && parent.parent.args[0] === parent;
}

export function completeFormatString(request: Request): void {
  const { sema, token, typing, db } = request;
  const openingBraces = /\{*$/.exec(typing.text.slice(token.node.start, typing.word.start))?.[0] ?? "";
  if (openingBraces.length % 2 === 0 || !descend(sema, token).some(({ node }) => isTemplate(node))) return;
  addLocals(request, token.node.parent);
  visitNamesInScope(request, (def, name, nearness) => {
    const kind = kindOf(db, def);
    if (kind === "const" || kind === "static") addItem(request, def, name, { as: "name", nearness });
  });
}

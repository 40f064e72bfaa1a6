/** A function's parameters: `self`, and those that other functions of the file already have. */
import type * as ast from "../../../syntax";
import { addKeywords } from "./keywords";
import { Nearness } from "../display/relevance";
import type { Request } from "../request";

const SELF_FORMS = ["&self", "&mut self", "self", "mut self"];

function parametersIn(root: ast.SyntaxNode): ast.Param[] {
  const found: ast.Param[] = [];
  root.walk((node) => {
    if (node.kind === "Fn") found.push(...(node.paramList?.params ?? []));
    return node.kind !== "Fn" && (!node.isUnparsed || node.kind === "AssocItemList");
  });
  return found;
}

export function completeParameter(request: Request, param: ast.Param): void {
  const list = param.parent;
  if (list?.kind !== "ParamList") return;
  addKeywords(request, ["mut"]);
  if (!request.isFollowedBy(/^([,)]|$)/)) return;
  if (list.params[0] === param && !list.selfParam && list.parent?.parent?.kind === "AssocItemList") {
    for (const label of SELF_FORMS) request.add({ label, kind: "local", filter: "self", score: Nearness.local });
  }
  const nameOf = ({ pat }: ast.Param): string | undefined => (pat?.kind === "IdentPat" ? pat.name?.text : undefined);
  const taken = new Set(list.params.filter((other) => other !== param).map(nameOf));
  const seen = new Set<string>();
  for (const other of parametersIn(list.root)) {
    const name = nameOf(other);
    const label = `${name}: ${other.type?.text}`;
    if (other === param || name === undefined || !other.type || taken.has(name) || seen.has(label)) continue;
    seen.add(label);
    request.add({ label, kind: "local", filter: name, score: Nearness.module });
  }
}

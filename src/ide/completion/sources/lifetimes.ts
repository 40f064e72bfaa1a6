/** Lifetimes and labels. */
import { ancestorsThroughMacros } from "../../../semantics";
import * as ast from "../../../syntax";
import { Nearness } from "../display/relevance";
import type { Request } from "../request";

function labelsAround(request: Request, jump: ast.BreakExpr | ast.ContinueExpr): string[] {
  const labels: string[] = [];
  for (const { node } of ancestorsThroughMacros(request.sema, request.at(jump))) {
    if (node.kind === "ClosureExpr" || node.kind === "Fn" || (node.kind === "BlockExpr" && node.modifier === "async"))
      break;
    const isTarget = jump.kind === "BreakExpr" || node.kind !== "BlockExpr";
    if (isTarget && "label" in node && node.label?.lifetime) labels.push(node.label.lifetime.text);
  }
  return labels;
}

function lifetimesAround(request: Request, lifetime: ast.Lifetime): string[] {
  const names: string[] = [];
  for (const { node } of ancestorsThroughMacros(request.sema, request.at(lifetime))) {
    const bounded = node.kind === "WherePred" ? node.type : node;
    const binder = bounded && "forBinder" in bounded ? bounded.forBinder : undefined;
    const list = binder?.genericParamList ?? ("genericParamList" in node ? node.genericParamList : undefined);
    for (const param of list?.params ?? []) {
      if (param.kind === "LifetimeParam" && param.lifetime) names.push(param.lifetime.text);
    }
    // An item sees the parameters of its trait or impl, and none from further out.
    if (ast.isItem(node) && node.kind !== "MacroCall" && node.parent?.kind !== "AssocItemList") break;
  }
  return [...names, "'static"];
}

export function completeLifetime(request: Request, lifetime: ast.Lifetime): void {
  const { parent } = lifetime;
  if (parent?.kind === "LifetimeParam" || parent?.kind === "Label") return;
  const isLabel = parent?.kind === "BreakExpr" || parent?.kind === "ContinueExpr";
  for (const name of new Set(isLabel ? labelsAround(request, parent) : lifetimesAround(request, lifetime))) {
    request.add({
      label: name,
      kind: "lifetime",
      filter: name,
      score: name === "'static" ? Nearness.prelude : Nearness.local,
    });
  }
}

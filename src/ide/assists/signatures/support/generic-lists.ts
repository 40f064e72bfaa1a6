import type * as ast from "../../../../syntax";
import type { EditBuilder, Piece } from "../../../edit";

/** A lifetime goes after the other lifetimes, anything else last. */
export function addGenericParam(
  builder: EditBuilder,
  owner: ast.Fn | ast.Impl,
  param: Piece,
  isLifetime: boolean,
): void {
  const list = owner.genericParamList;
  if (!list) {
    const anchor = owner.kind === "Fn" ? owner.name : owner.token("impl");
    return builder.insert(anchor?.end ?? owner.start, ["<", param, ">"]);
  }
  const previous = list.params.findLast(({ kind }) => !isLifetime || kind === "LifetimeParam");
  if (previous) builder.insert(previous.end, [", ", param]);
  else builder.insert(list.start + 1, [param, list.params.length > 0 ? ", " : ""]);
}

/** The generic parameters that code inside the function can name: its own, and those of its impl or trait. */
export function genericsAround(fn: ast.Fn): ast.GenericParam[] {
  const container = fn.parent?.parent;
  const outer = container?.kind === "Impl" || container?.kind === "Trait" ? container.genericParamList : undefined;
  return [...(outer?.params ?? []), ...(fn.genericParamList?.params ?? [])];
}

export function genericName(param: ast.GenericParam): string {
  return (param.kind === "LifetimeParam" ? param.lifetime : param.name)?.text ?? "";
}

/** Each `'_`, and each `&` without a lifetime. Those of `Fn(&T)` and `fn(&T)` belong to that type, and are left out. */
export function anonymousLifetimes(area: ast.SyntaxNode | undefined): ast.SyntaxElement[] {
  const found: ast.SyntaxElement[] = [];
  area?.walk((node) => {
    if (
      node.kind === "FnPtrType" ||
      node.kind === "BlockExpr" ||
      (node.kind === "PathSegment" && node.parenthesizedArgList)
    )
      return false;
    const ampersand = (node.kind === "RefType" || node.kind === "SelfParam") && !node.lifetime && node.token("&");
    if (ampersand) found.push(ampersand);
    if (node.kind === "Lifetime" && node.text === "'_") found.push(node);
    return true;
  });
  return found;
}

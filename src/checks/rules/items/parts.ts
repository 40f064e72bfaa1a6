/** The places in a declaration that reports point at. */
import { isKind } from "../../../base/tags";
import type { Db } from "../../../inputs/db";
import { type DefId, cfgOf, crateOf, isActive, nameOf } from "../../../names";
import type * as ast from "../../../syntax";
import { type Part, type Related, namePart } from "../../report";

export const traitPart: Part = (node) => (node.kind === "Impl" ? node.trait : undefined);
export const selfTypePart: Part = (node) => (node.kind === "Impl" ? node.selfType : undefined);
export const resultPart: Part = (node) =>
  (node.kind === "Fn" ? node.retType?.type : node.kind === "Const" ? node.type : undefined) ?? namePart(node);

export function declaredHere(db: Db, def: DefId, part = namePart): Related {
  return { at: def, part: (node) => part(node) ?? namePart(node), message: `\`${nameOf(db, def)}\` is declared here` };
}

/** An index counts only what `cfg` leaves, as the item's data does. */
function activeAt<Node extends ast.SyntaxNode>(
  db: Db,
  def: DefId,
  nodes: readonly (Node | undefined)[] | undefined,
  index: number,
): Node | undefined {
  const cfg = cfgOf(db, crateOf(def));
  return nodes?.filter((node) => node && isActive(node, cfg))[index];
}

export function fieldPart(db: Db, owner: DefId, index: number, what: "name" | "type"): Part {
  return (node) => {
    const fields = isKind(node, "Struct", "Union", "Variant") ? node.fieldList?.fields : undefined;
    const field = activeAt<ast.RecordField | ast.TupleField>(db, owner, fields, index);
    return what === "type" ? field?.type : field && namePart(field);
  };
}

export function genericParamPart(db: Db, owner: DefId, index: number): Part {
  return (node) => {
    const param = activeAt(db, owner, "genericParamList" in node ? node.genericParamList?.params : undefined, index);
    return param?.kind === "LifetimeParam" ? param.lifetime : param?.name;
  };
}

export function paramAt(db: Db, fn: DefId, index: number, node: ast.SyntaxNode): ast.Param | ast.SelfParam | undefined {
  const list = node.kind === "Fn" ? node.paramList : undefined;
  return activeAt<ast.Param | ast.SelfParam>(db, fn, list && [list.selfParam, ...list.params], index);
}

/** The type of a parameter, or `self` where that has none written. */
export function paramPart(db: Db, fn: DefId, index: number): Part {
  return (node) => {
    const param = paramAt(db, fn, index, node);
    return param?.type ?? param;
  };
}

/** Finds the lifetimes that a declaration or a body uses, but that nothing in reach declares. */
import { isKind } from "../../../base/tags";
import type { Db } from "../../../inputs/db";
import * as names from "../../../names";
import type { Body, BodySourceMap, DefId, ExprId, ItemData, PatId } from "../../../names";
import type * as ast from "../../../syntax";
import type { BodyNode } from "../../../types";
import type { Report } from "../../report";
import { lifetimesNamedIn, piecesOf } from "../../written";
import { declaredNodes } from "../bounds/parts";
import { outOfReach } from "../misfits";

type Fault = Omit<Report, "site">;

/** A `for<'a>` anywhere in `written` counts for all of it. */
function undeclaredNames(db: Db, owner: DefId, written: unknown): string[] {
  const used = new Set(lifetimesNamedIn(written));
  used.delete("'static");
  if (used.size === 0) return [];
  for (const { binder } of piecesOf(written)) if (Array.isArray(binder)) for (const name of binder) used.delete(name);
  return [...used].filter((name) => name !== "" && !names.lookupGeneric(db, names.scopeOf(db, owner), name));
}

function faultFor(db: Db, owner: DefId, name: string, nodesOf: (site: ast.SyntaxNode) => ast.SyntaxNode[]): Fault {
  const fault = outOfReach(db, names.scopeOf(db, owner), name, undefined, false) ?? {
    id: "undeclared-lifetime",
    message: `the lifetime \`${name}\` is not declared`,
  };
  return { ...fault, part: (site) => nodesOf(site).filter((node) => node.kind === "Lifetime" && node.ident === name) };
}

export function undeclaredInItem(db: Db, def: DefId, data: ItemData): Fault[] {
  return undeclaredNames(db, def, data).map((name) => faultFor(db, def, name, declaredNodes));
}

/** The pattern of a `let` stands for the type written after it. */
function annotationNodes(pat: ast.SyntaxNode): ast.SyntaxNode[] {
  const type = pat.closest("LetStmt")?.type;
  return type ? declaredNodes(type) : [];
}

/** The patterns inside are checked by themselves. */
const pathNodes = (pat: ast.SyntaxNode): ast.SyntaxNode[] => ("path" in pat && pat.path ? declaredNodes(pat.path) : []);

/** Lowering drops the binder of `for<'a> |text: &'a str| …`. One on any closure counts for the whole body. */
function boundByClosures(db: Db, body: Body, map: BodySourceMap): Set<string | undefined> {
  const params = body.exprs.flatMap(({ kind }, id) => {
    if (kind !== "closure") return [];
    const range = map.exprs[id];
    const closure = names.syntaxOf(db, range.source).covering(range).closest("ClosureExpr");
    return closure?.forBinder?.genericParamList?.params ?? [];
  });
  return new Set(params.flatMap((param) => (param.kind === "LifetimeParam" ? param.lifetime?.ident : [])));
}

export function checkBodyLifetimes(db: Db, body: Body, map: BodySourceMap, reports: Report[]): void {
  const { owner } = body;
  let bound: Set<string | undefined> | undefined;
  const check = (at: BodyNode, written: unknown, nodesOf: typeof declaredNodes): void => {
    for (const name of undeclaredNames(db, owner, written)) {
      bound ??= boundByClosures(db, body, map);
      if (!bound.has(name)) reports.push({ ...faultFor(db, owner, name, nodesOf), site: { owner, at } });
    }
  };
  body.exprs.forEach((expr, id) => {
    if (isKind(expr, "path", "record", "cast", "methodCall", "closure"))
      check({ expr: id as ExprId }, expr, declaredNodes);
    for (const statement of expr.kind === "block" ? expr.statements : [])
      if (statement.kind === "let") check({ pat: statement.pat }, statement.type, annotationNodes);
  });
  body.pats.forEach((pat, id) => {
    if ("path" in pat) check({ pat: id as PatId }, pat.path, pathNodes);
  });
}

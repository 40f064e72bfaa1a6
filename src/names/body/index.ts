/** The bodies of functions and constants. */
import { sameData } from "../../base/equality";
import type { Db } from "../../inputs/db";
import { defineQuery } from "../../query";
import type * as ast from "../../syntax";
import type { Body, ExprId, PatId } from "../model/body";
import type { DefId } from "../model/ids";
import { kindOf } from "../registry";
import { syntaxOf } from "../sources";
import { BodyContext } from "./context";
import { lowerExpr } from "./expressions";
import { declarePattern, declareSelf } from "./patterns";
import { bodySourceOf } from "./source";
import type { BodySourceMap } from "./source-map";

/** Whether the item is of a kind that can have a body. */
export function canHaveBody(db: Db, def: DefId): boolean {
  const kind = kindOf(db, def);
  return kind === "fn" || kind === "const" || kind === "static";
}

function lowerParams(cx: BodyContext, list: ast.ParamList | undefined): PatId[] {
  const params = list?.selfParam && cx.isActive(list.selfParam) ? [declareSelf(cx, list.selfParam)] : [];
  for (const param of list?.params ?? []) {
    if (!cx.isActive(param)) continue;
    const pat = declarePattern(cx, param.pat, param);
    if (!param.isVariadic) params.push(pat);
  }
  return params;
}

export const bodyWithMap = defineQuery("bodyWithMap", {
  compute(db: Db, owner: DefId): { readonly body: Body; readonly map: BodySourceMap } {
    const cx = new BodyContext(db, owner, bodySourceOf(db, owner));
    const syntax = syntaxOf(db, cx.source);
    const item = syntax.kind === "MacroItems" ? syntax.items[0] : undefined;
    const params = item?.kind === "Fn" ? lowerParams(cx, item.paramList) : [];
    const written = item?.kind === "Fn" || item?.kind === "Const" || item?.kind === "Static" ? item.body : undefined;
    const root: ExprId = lowerExpr(cx, syntax.kind === "ExprRoot" ? syntax.expr : written, syntax);
    return { body: { owner, exprs: cx.exprs, pats: cx.pats, bindings: cx.bindings, params, root }, map: cx.map };
  },
  lru: 1024,
});

/** Stays equal through edits of spaces and comments. */
export const bodyOf = defineQuery("body", {
  compute: (db: Db, owner: DefId): Body => bodyWithMap(db, owner).body,
  equals: sameData,
});

/** Between the syntax of a body and its lowered, typed form. */
import {
  type Body,
  type BodySourceMap,
  type DefId,
  type ExprId,
  type LocalScope,
  type PatId,
  type Scope,
  bodyOf,
  bodyWithMap,
  hygieneOf,
  TypeLowering,
  MISSING_TYPE,
  type TypeRef,
} from "../names";
import * as ast from "../syntax";
import { type InferenceResult, type TyId, inferBody, lowerType, normalize } from "../types";
import { contextOf, rangeIn, scopeAt } from "./context";
import { expansionsOf } from "./descend";
import { ancestorsThroughMacros, nodeAt } from "./origins";
import { type Located, type Semantics, beside } from "./semantics";

/** One body, as every layer sees it. Inference runs only when `types` is read. */
export class Code {
  readonly body: Body;
  readonly map: BodySourceMap;

  constructor(
    private readonly sema: Semantics,
    readonly owner: DefId,
  ) {
    this.body = bodyOf(sema.db, owner);
    this.map = bodyWithMap(sema.db, owner).map;
  }

  get types(): InferenceResult {
    return inferBody(this.sema.db, this.owner);
  }

  exprSyntax(expr: ExprId): Located<ast.Expr> | undefined {
    const origin = this.map.exprs[expr];
    return origin.start === origin.end ? undefined : nodeAt(this.sema, origin, ast.isExpr);
  }

  patSyntax(pat: PatId): Located<ast.Pat | ast.SelfParam> | undefined {
    const origin = this.map.pats[pat];
    const isPattern = (node: ast.SyntaxNode): node is ast.Pat | ast.SelfParam =>
      ast.isPat(node) || node.kind === "SelfParam";
    return origin.start === origin.end ? undefined : nodeAt(this.sema, origin, isPattern);
  }
}

/** The body whose code the node is. */
export function codeAt(sema: Semantics, located: Located): Code | undefined {
  const { body } = contextOf(sema, located);
  return body === undefined ? undefined : new Code(sema, body);
}

/** Also takes a pattern that stands for a value, such as the bound of a range. */
export function exprAt(sema: Semantics, located: Located): { code: Code; expr: ExprId } | undefined {
  const context = contextOf(sema, located);
  const code = codeAt(sema, located);
  const expr = code?.map.exprIndex.find(context.source, rangeIn(context, located.node));
  return code && expr !== undefined ? { code, expr } : undefined;
}

export function patAt(
  sema: Semantics,
  located: Located<ast.Pat | ast.SelfParam>,
): { code: Code; pat: PatId } | undefined {
  const { node } = located;
  const inside = node.kind === "SelfParam" && node.name ? beside(located, node.name) : located;
  const context = contextOf(sema, inside);
  const code = codeAt(sema, inside);
  const pat = code?.map.patIndex.find(context.source, rangeIn(context, node));
  return code && pat !== undefined ? { code, pat } : undefined;
}

/** Before adjustments. */
export function typeOfExpr(sema: Semantics, located: Located<ast.Expr>): TyId | undefined {
  const found = exprAt(sema, located);
  return found?.code.types.exprTypes[found.expr];
}

/** For a binding, the type of the variable. */
export function typeOfPat(sema: Semantics, located: Located<ast.Pat | ast.SelfParam>): TyId | undefined {
  const found = patAt(sema, located);
  if (!found) return undefined;
  const pat = found.code.body.pats[found.pat];
  return pat.kind === "binding" ? found.code.types.bindingTypes[pat.binding] : found.code.types.patTypes[found.pat];
}

/** Lowers the types and paths of one source, expanding the macros in them. */
export function typeLoweringAt(sema: Semantics, located: Located<ast.SyntaxElement>): TypeLowering {
  return new TypeLowering((call): TypeRef => {
    const source = expansionsOf(sema, beside(located, call)).at(-1);
    const root = source === undefined ? undefined : sema.root(source);
    return source !== undefined && root?.kind === "TypeRoot"
      ? typeLoweringAt(sema, { source, node: root }).type(root.type)
      : MISSING_TYPE;
  });
}

/** What a written type means. `_` and omitted arguments are unknown. */
export function resolveType(sema: Semantics, located: Located<ast.Type>): TyId {
  const scope: Scope = scopeAt(sema, located);
  return normalize(sema.db, scope, lowerType(sema.db, scope, typeLoweringAt(sema, located).type(located.node)));
}

/** The locals that a name written at this node could mean, innermost first and without those that are shadowed. */
export function localsAt(sema: Semantics, located: Located): { code: Code; locals: LocalScope[] } | undefined {
  const context = contextOf(sema, located);
  if (context.body === undefined) return undefined;
  const hygiene = hygieneOf(sema.db, context.source, located.node.start - context.shift)?.expansion;
  for (const ancestor of ancestorsThroughMacros(sema, located)) {
    const found = ast.isExpr(ancestor.node) ? exprAt(sema, ancestor) : undefined;
    if (found?.code.owner !== context.body) continue;
    const locals = new Map<string, LocalScope>();
    for (let local = found.code.map.exprs[found.expr].locals; local; local = local.outer) {
      if (local.hygiene === hygiene && !locals.has(local.name)) locals.set(local.name, local);
    }
    return { code: found.code, locals: [...locals.values()] };
  }
  return undefined;
}

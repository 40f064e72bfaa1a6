/** What a segment of a path means. */
import { encloses } from "../../base/text";
import {
  type DefId,
  NAMESPACES,
  type Path,
  type Scope,
  type SimplePath,
  crateOf,
  crateRootAt,
  entryIn,
  finishedWorld,
  fullUsePath,
  hasScope,
  keywordModule,
  kindOf,
  lookupGlobal,
  lookupLexical,
  lowerSimplePath,
  resolveCall,
  resolvePath,
  resolvePathPrefix,
  textualMacros,
} from "../../names";
import type * as ast from "../../syntax";
import { type ItemRef, resolveAssociatedPath, resolveImplItem } from "../../types";
import { codeAt, exprAt, patAt, typeLoweringAt } from "../code";
import { contextOf, keyOf, rangeIn, scopeAt } from "../context";
import { type Meaning, usesOf, usesOfDefs } from "../definition";
import { type Located, type Semantics, beside } from "../semantics";
import { nameSpelt } from "../../syntax";

/** A trait's item leads to the impl that is chosen, where one is. */
export function useOfInstance(sema: Semantics, scope: Scope, instance: ItemRef | undefined): Meaning[] {
  if (!instance) return [];
  return [
    { definition: { kind: "def", def: resolveImplItem(sema.db, scope, instance).def }, declares: false, instance },
  ];
}

/** What the last segment of an import's path names, in every namespace or only as a type. */
export function resolveImportPath(sema: Semantics, module: DefId, path: SimplePath, typeOnly: boolean): DefId[] {
  const { db } = sema;
  const world = finishedWorld(db);
  const name = path[path.length - 1];
  const global = path[0] === "::";
  if (path.length === (global ? 1 : 0)) return [crateRootAt(db, module)];
  const isFirst = path.length === (global ? 2 : 1);
  const [qualifier] = isFirst ? [module] : resolveImportPath(sema, module, path.slice(0, -1), true);
  if (qualifier === undefined || (!isFirst && !hasScope(db, qualifier))) return [];
  const keyword = !isFirst && name === "self" ? qualifier : keywordModule(db, qualifier, name);
  if (keyword !== undefined) return [keyword];
  const fromRoot = global || db.crate(crateOf(module)).edition === 2015;
  return (typeOnly ? (["type"] as const) : NAMESPACES).flatMap((namespace) => {
    if (!isFirst) return entryIn(world, qualifier, name)?.[namespace]?.def ?? [];
    const rooted = fromRoot ? lookupGlobal(world, module, name, namespace) : undefined;
    const textual = namespace === "macro" ? textualMacros(world, module, name)[0] : undefined;
    return rooted ?? textual ?? lookupLexical(world, module, name, namespace) ?? [];
  });
}

/** `count` is how many segments of the tree's own path to follow. */
export function classifyUseTree(sema: Semantics, located: Located<ast.UseTree>, count: number): Meaning[] {
  const tree = located.node;
  const dropped = (tree.path?.segments.length ?? 0) - count;
  const whole = fullUsePath(tree);
  const path = whole.slice(0, whole.length - dropped);
  const isQualifier =
    dropped > 0 || tree.isGlob || tree.useTreeList !== undefined || tree.path?.children.at(-1)?.kind === "Missing";
  return usesOfDefs(...resolveImportPath(sema, scopeAt(sema, located).module, path, isQualifier));
}

/** Resolves without inference, through associated items if need be. */
export function classifyLoweredPath(sema: Semantics, scope: Scope, path: Path, namespace: "type" | "value"): Meaning[] {
  const { db } = sema;
  const found = path.selfType ? undefined : resolvePath(db, scope, path, namespace);
  if (found?.used === path.segments.length) return usesOf(found.target);
  if (!found && !path.selfType) return [];
  const associated = resolveAssociatedPath(db, scope, path, namespace);
  return associated
    ? [{ definition: { kind: "def", def: associated.def }, declares: false, instance: associated }]
    : [];
}

function classifyQualifier(sema: Semantics, located: Located<ast.Path>, count: number): Meaning[] {
  const { db } = sema;
  const scope = scopeAt(sema, located);
  const lowering = typeLoweringAt(sema, located);
  const path = lowering.path(located.node, count);
  const asModule = path.selfType ? undefined : resolvePathPrefix(db, scope, path, "type");
  if (asModule?.target.kind === "def" && asModule.used === count && kindOf(db, asModule.target.def) === "module") {
    // With `use std::str`, the `str` of `str::from_utf8` is the module and that of `str::len` is the type.
    const next = located.node.segments[count]?.nameRef?.ident;
    const isInModule = next === undefined || entryIn(finishedWorld(db), asModule.target.def, next) !== undefined;
    if (isInModule) return usesOf(asModule.target);
  }
  return classifyLoweredPath(sema, scope, path, "type");
}

/** What inference made of the whole path of an expression, pattern or record. */
export function classifyInferred(sema: Semantics, owner: Located): Meaning[] {
  const { node } = owner;
  const scope = scopeAt(sema, owner);
  const isPattern = node.kind === "PathPat" || node.kind === "TupleStructPat" || node.kind === "RecordPat";
  const pat = isPattern ? patAt(sema, beside(owner, node)) : undefined;
  if (pat) return useOfInstance(sema, scope, pat.code.types.patPaths.get(pat.pat));
  const found = exprAt(sema, owner);
  if (!found) return [];
  const { code, expr } = found;
  const lowered = code.body.exprs[expr];
  if (lowered.kind === "local") return usesOf({ kind: "local", owner: code.owner, binding: lowered.binding });
  return useOfInstance(sema, scope, code.types.exprPaths.get(expr));
}

/** Code that `cfg` turns off is not lowered, but the locals in scope where it starts are known. */
function localInInactiveCode(sema: Semantics, located: Located<ast.Path>): Meaning[] {
  const context = contextOf(sema, located);
  const code = codeAt(sema, located);
  const name = nameSpelt(located.node.text);
  const off = code?.map.inactive.find(
    (range) => range.source === context.source && encloses(range, rangeIn(context, located.node)),
  );
  if (!code || !off) return [];
  const inside = sema.root(located.source).covering({ start: off.start + context.shift, end: off.end + context.shift });
  const isOwn = inside.descendantsOfKind("IdentPat").some((pat) => pat.name?.ident === name && pat.parent !== inside);
  let local = isOwn ? undefined : off.locals;
  while (local && local.name !== name) local = local.outer;
  return usesOf(local && { kind: "local", owner: code.owner, binding: local.binding });
}

function classifyInCode(sema: Semantics, located: Located<ast.Path>, owner: ast.SyntaxNode): Meaning[] {
  const { db } = sema;
  const scope = scopeAt(sema, located);
  const path = typeLoweringAt(sema, located).path(located.node);
  const namespace = owner.kind === "RecordExpr" || owner.kind === "RecordPat" ? "type" : "value";
  const asExpr = owner.kind === "PathExpr" ? exprAt(sema, beside(located, owner)) : undefined;
  if (asExpr?.code.body.exprs[asExpr.expr].kind === "local") return classifyInferred(sema, beside(located, owner));
  const local = owner.kind === "PathExpr" && !asExpr ? localInInactiveCode(sema, located) : [];
  if (local.length > 0) return local;
  // Most paths need no inference, which is then not run at all.
  const direct = path.selfType ? undefined : resolvePath(db, scope, path, namespace);
  if (direct?.used === path.segments.length) return usesOf(direct.target);
  const inferred = classifyInferred(sema, beside(located, owner));
  if (inferred.length > 0) return inferred;
  const written = classifyLoweredPath(sema, scope, path, namespace);
  return written.length > 0 ? written : classifyLoweredPath(sema, scope, path, namespace === "type" ? "value" : "type");
}

function classifyMacroCall(sema: Semantics, call: Located<ast.MacroCall>): Meaning[] {
  const context = contextOf(sema, call);
  const site = { ...(keyOf(sema, call) ?? { source: context.source, key: "" }), container: context.scope.module };
  return usesOfDefs(resolveCall(sema.db, site, lowerSimplePath(call.node.path)));
}

/** The meaning of the first `count` segments. A `count` short of the whole path gives its qualifier. */
export function classifyPath(
  sema: Semantics,
  located: Located<ast.Path>,
  count = located.node.segments.length,
): Meaning[] {
  const { node: path } = located;
  const owner = path.parent;
  if (!owner || count === 0) return [];
  if (owner.kind === "UseTree") return classifyUseTree(sema, beside(located, owner), count);
  const scope = scopeAt(sema, located);
  if (owner.kind === "Visibility") {
    return usesOfDefs(...resolveImportPath(sema, scope.module, lowerSimplePath(path).slice(0, count), true));
  }
  if (count < path.segments.length || path.children.at(-1)?.kind === "Missing")
    return classifyQualifier(sema, located, count);
  if (owner.kind === "MacroCall") return classifyMacroCall(sema, beside(located, owner));
  if (owner.kind !== "PathType" && owner.kind !== "TypeBound") return classifyInCode(sema, located, owner);
  // Most paths resolve without their generic arguments, whose lowering would repeat at each level of nesting.
  const segments = path.segments.map(({ nameRef }) => ({ name: nameRef?.ident ?? "" }));
  const direct = resolvePath(sema.db, scope, { global: path.isAbsolute || undefined, segments }, "type");
  if (direct?.used === count) return usesOf(direct.target);
  const lowered = typeLoweringAt(sema, located).path(path);
  const asType = classifyLoweredPath(sema, scope, lowered, "type");
  // A bare `N` among generic arguments parses as a type.
  return asType.length === 0 && owner.parent?.kind === "TypeArg"
    ? classifyLoweredPath(sema, scope, lowered, "value")
    : asType;
}

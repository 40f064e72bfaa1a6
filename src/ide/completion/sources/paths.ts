/** Names in scope, and what follows `::`. */
import { isOneOf } from "../../../base/tags";
import {
  type DefId,
  NAMESPACES,
  type ScopeEntry,
  PRIMITIVES,
  crateOf,
  crateScopeOf,
  findPath,
  declaredScope,
  finishedWorld,
  genericOwners,
  hasScope,
  isVisibleFrom,
  itemData,
  kindOf,
  lexicalModules,
  membersOf,
  moduleAlong,
  moduleScope,
  parentModuleOf,
  parentOf,
  addressOf,
  primitiveId,
  resolvePathPrefix,
  rootModule,
  selfOwnerOf,
  traitsInScope,
  variantScope,
} from "../../../names";
import { classifyPath, localsAt, resolveType, traitOfImpl, typeLoweringAt } from "../../../semantics";
import type * as ast from "../../../syntax";
import {
  type TyId,
  UNKNOWN,
  adtOf,
  associatedItemsOn,
  boundsOf,
  declaredType,
  lowerTypePath,
  normalize,
  stripReferences,
  supertraits,
  tyData,
} from "../../../types";
import { addAssociated, addMembers } from "./members";
import { Nearness } from "../display/relevance";
import { type Usage, addItem, addNamed, addValue, addWord } from "../display/render";
import type { Request } from "../request";
import type { PathRole, PathSlot } from "../cursor/slot";

export const USAGE_BY_ROLE: Record<PathRole, Usage["as"]> = {
  expr: "expr",
  pattern: "pattern",
  type: "type",
  bound: "type",
  item: "item",
  use: "name",
  visibility: "name",
};

/** Whether a path in this role could end in the item, or lead through it. */
export function suits({ db }: Request, def: DefId, role: PathRole): boolean {
  const data = itemData(db, def);
  if (role === "use" || data.kind === "module") return true;
  if (role === "visibility") return false;
  if (data.kind === "macro") return data.form === "call";
  if (role === "expr" || role === "item") return role === "expr";
  if (role === "bound") return data.kind === "trait";
  if (data.kind === "fn" || data.kind === "static") return false;
  return role === "pattern" ? data.kind !== "trait" : data.kind !== "const" && data.kind !== "variant";
}

export type Visit = (def: DefId, name: string, nearness: number) => void;

/** Every item that a bare name can mean here, the nearest first. */
export function visitNamesInScope({ db, scope }: Request, visit: Visit): void {
  const taken = { type: new Set<string>(), value: new Set<string>(), macro: new Set<string>() };
  const claim = (namespace: keyof typeof taken, name: string): boolean =>
    !taken[namespace].has(name) && taken[namespace].add(name).size > 0;
  const visitAll = (names: ReadonlyMap<string, ScopeEntry>, nearness: number): void => {
    for (const [name, entry] of names) {
      for (const namespace of NAMESPACES) {
        const def = entry[namespace]?.def;
        if (def === undefined || !claim(namespace, name)) continue;
        if (namespace === "type" || def !== entry.type?.def) visit(def, name, nearness);
      }
    }
  };
  for (let at: DefId | undefined = scope.module, count = Infinity; at !== undefined;) {
    const { textualMacros, textualMacrosInherited } = declaredScope(db, at);
    for (const { name, def } of textualMacros.slice(0, count).reverse()) {
      if (claim("macro", name)) visit(def, name, Nearness.module);
    }
    count = textualMacrosInherited;
    at = parentOf(db, at) === undefined ? undefined : addressOf(db, at).module;
  }
  for (const module of lexicalModules(db, scope.module)) visitAll(moduleScope(db, module).names, Nearness.module);
  const { externPrelude, macroUse, prelude } = crateScopeOf(db, crateOf(scope.module));
  for (const [name, def] of externPrelude) if (claim("type", name)) visit(def, name, Nearness.prelude);
  for (const [name, def] of macroUse) if (claim("macro", name)) visit(def, name, Nearness.prelude);
  if (prelude !== undefined) {
    visitAll(moduleScope(db, prelude).names, Nearness.prelude);
    for (const [name, { macro }] of moduleScope(db, rootModule(crateOf(prelude))).names) {
      if (macro && claim("macro", name)) visit(macro.def, name, Nearness.prelude);
    }
  }
  for (const name of PRIMITIVES) {
    if (!isOneOf(name, "f16", "f128") && claim("type", name)) visit(primitiveId(name), name, Nearness.prelude);
  }
}

/** What is visible in a module or enum. */
export function visitNamesIn(request: Request, container: DefId, visit: Visit): void {
  const { db, scope } = request;
  const isEnum = kindOf(db, container) === "enum";
  for (const [name, entry] of isEnum ? variantScope(db, container) : moduleScope(db, container).names) {
    for (const namespace of NAMESPACES) {
      const binding = entry[namespace];
      if (!binding || (namespace !== "type" && binding.def === entry.type?.def)) continue;
      const isVisible = isVisibleFrom(db, binding.visibility, scope.module);
      if (request.canReach(isVisible, container)) visit(binding.def, name, Nearness.own);
    }
  }
  for (const glob of isEnum ? [] : moduleScope(db, container).deferredGlobs) {
    const target = moduleAlong(finishedWorld(db), glob.start, glob.path);
    if (target !== undefined && target !== container) visitNamesIn(request, target, visit);
  }
}

export function addPathKeywords(request: Request): void {
  const isNested = parentModuleOf(request.db, request.scope.module) !== undefined;
  for (const word of ["self::", "crate::", ...(isNested ? ["super::"] : [])]) {
    addWord(request, word, undefined, Nearness.indirect);
  }
}

export function addLocals(request: Request, node: ast.SyntaxNode): void {
  const found = localsAt(request.sema, request.at(node));
  found?.locals.forEach(({ name, binding }, age) => {
    const type = found.code.types.bindingTypes[binding];
    const definition = { kind: "local", owner: found.code.owner, binding } as const;
    addValue(request, { kind: "local", name, type, definition, nearness: Nearness.local + Math.max(0, 4 - age) });
    if (name === "self" && request.config.autoSelf && node.kind === "PathExpr") {
      addMembers(request, type, { nearness: Nearness.module, qualifier: "self." });
    }
  });
}

function addGenerics(request: Request, role: PathRole): void {
  const { db, scope } = request;
  for (const owner of role === "expr" || role === "type" ? genericOwners(db, scope.owner) : []) {
    const data = itemData(db, owner);
    ("generics" in data ? data.generics.params : []).forEach(({ kind, name }, index) => {
      if (kind === "lifetime") return;
      const score = role === "type" ? Nearness.local : Nearness.module;
      request.add({ label: name, kind: "generic", filter: name, score }, { kind: "generic", owner, index });
    });
  }
  const owner = role === "expr" || role === "type" || role === "pattern" ? selfOwnerOf(db, scope) : undefined;
  if (owner === undefined) return;
  request.add({ label: "Self", kind: "generic", filter: "Self", score: Nearness.own }, { kind: "selfType", owner });
}

/** The variants of the expected enum that are not in scope by themselves, each with its path. */
function addExpectedVariants(request: Request, role: "expr" | "pattern"): void {
  const { db, scope, expected } = request;
  if (expected.type === undefined) return;
  const def = adtOf(role === "pattern" ? stripReferences(expected.type) : expected.type);
  if (def === undefined || kindOf(db, def) !== "enum") return;
  const owner = selfOwnerOf(db, scope);
  const isSelf = owner !== undefined && kindOf(db, owner) === "impl" && adtOf(declaredType(db, owner)) === def;
  const { ids, names } = membersOf(db, def);
  ids.forEach((variant, index) => {
    const path = findPath(db, variant, scope.module, request.config.imports);
    if (!path?.includes("::")) return;
    const qualifier = isSelf ? "Self::" : path.slice(0, path.lastIndexOf("::") + 2);
    addItem(request, variant, names[index], { as: role, nearness: Nearness.own, qualifier });
  });
}

export function completeUnqualified(request: Request, role: PathRole): void {
  addGenerics(request, role);
  if (role === "expr" || role === "pattern") addExpectedVariants(request, role);
  visitNamesInScope(request, (def, name, nearness) => {
    const canStartImport = role !== "use" || (def >= 0 && hasScope(request.db, def));
    if (canStartImport && suits(request, def, role))
      addNamed(request, def, name, { as: USAGE_BY_ROLE[role], nearness });
  });
  addPathKeywords(request);
}

export function completeInContainer(request: Request, container: DefId, role: PathRole): void {
  visitNamesIn(request, container, (def, name, nearness) => {
    // A trait may be what was meant, but the path is still being found.
    const isNearMiss = role === "bound" && !suits(request, def, role) && suits(request, def, "type");
    if (!isNearMiss && !suits(request, def, role)) return;
    addNamed(request, def, name, { as: USAGE_BY_ROLE[role], nearness: isNearMiss ? Nearness.unlikely : nearness });
  });
}

function completeInTrait(request: Request, trait: DefId, role: PathRole): void {
  const { ids, names } = membersOf(request.db, trait);
  ids.forEach((def, index) => {
    if (suits(request, def, role))
      addItem(request, def, names[index], { as: USAGE_BY_ROLE[role], nearness: Nearness.own });
  });
}

function completeOnType(request: Request, type: TyId, role: PathRole, isSelf: boolean): void {
  const { db, scope } = request;
  const def = adtOf(type);
  const isValue = role === "expr" || role === "pattern";
  if (isValue && def !== undefined && kindOf(db, def) === "enum") {
    visitNamesIn(request, def, (variant, name) =>
      addItem(request, variant, name, { as: role, nearness: Nearness.local }),
    );
  }
  const found = associatedItemsOn(db, scope, type).filter((item) => {
    const itemKind = kindOf(db, item.def);
    if (itemKind !== "typeAlias") return role === "expr" || (role === "pattern" && itemKind === "const");
    return role !== "pattern" && isShorthand(request, type, item.trait, isSelf);
  });
  addAssociated(request, found, { as: USAGE_BY_ROLE[role], nearness: Nearness.own });
}

/** `T::Name` only finds the types of the traits that bound `T`, and `Self::Name` also those of the trait in hand. */
function isShorthand({ db, scope }: Request, type: TyId, trait: DefId | undefined, isSelf: boolean): boolean {
  if (trait === undefined) return true;
  const owner = isSelf ? selfOwnerOf(db, scope) : undefined;
  const own = owner === undefined || kindOf(db, owner) === "trait" ? owner : traitOfImpl(db, owner);
  const bounds = [
    ...boundsOf(db, scope, type)
      .map(tyData)
      .flatMap((it) => (it.kind === "traitRef" ? it.def : [])),
    ...(own === undefined ? [] : [own]),
  ];
  return bounds.some((bound) => supertraits(db, bound).includes(trait));
}

/** Returns the type before the `::`, if it is one. */
export function completeQualified(request: Request, { path, index, role }: PathSlot): TyId | undefined {
  const { db, sema, scope } = request;
  const located = request.at(path);
  const anchor = index === 1 ? path.segments[0].typeAnchor : undefined;
  if (anchor?.trait?.kind === "PathType" && anchor.trait.path) {
    const trait = classifyPath(sema, request.at(anchor.trait.path))[0]?.definition;
    if (trait?.kind === "def" && kindOf(db, trait.def) === "trait") completeInTrait(request, trait.def, role);
    return undefined;
  }
  if (anchor?.type?.kind === "InferType") {
    for (const trait of traitsInScope(db, scope.module))
      if (request.isOffered(trait)) completeInTrait(request, trait, role);
    return undefined;
  }
  const lowered = typeLoweringAt(sema, located).path(path, index);
  const target = anchor ? undefined : resolvePathPrefix(db, scope, lowered, "type");
  const def = target?.target.kind === "def" && target.used === index ? target.target.def : undefined;
  if (def !== undefined && kindOf(db, def) === "trait") return void completeInTrait(request, def, role);
  if (def !== undefined && kindOf(db, def) === "module") {
    completeInContainer(request, def, role);
    if (lowered.segments.every(({ name }) => name === "super") && parentModuleOf(db, def) !== undefined) {
      addWord(request, "super::");
    }
    // With `use std::str`, `str::` leads into both the module and the type.
    if (index > 1 || primitiveId(lowered.segments[0].name) === undefined) return undefined;
  }
  const type = anchor?.type
    ? resolveType(sema, request.at(anchor.type))
    : normalize(db, scope, lowerTypePath(db, scope, lowered));
  if (type === UNKNOWN) return undefined;
  completeOnType(request, type, role, index === 1 && (anchor?.type ?? path.segments[0]).text === "Self");
  return type;
}

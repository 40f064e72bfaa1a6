/** Finds the names that are missing or private in the paths of a signature or body. */
import type { Db } from "../../../inputs/db";
import * as names from "../../../names";
import type { Bound, ConstRef, DefId, GenericArgs, Generics, Path, Scope, TypeRef } from "../../../names";
import { traitOfImpl } from "../../../semantics";
import type { SyntaxNode } from "../../../syntax";
import { supertraits } from "../../../types";
import { couldBeInDependency, isCertainlyAbsent, isPrivateIn, isTraitKnown } from "../certainty";
import type { Part, Report, Site } from "../report";
import { similarName } from "../spelling";

const ROLES = {
  type: { namespace: "type", noun: "type", code: "E0425" },
  trait: { namespace: "type", noun: "trait", code: "E0405" },
  record: { namespace: "type", noun: "struct, variant or union", code: "E0422" },
  value: { namespace: "value", noun: "value", code: "E0425" },
  pattern: { namespace: "value", noun: "struct, variant or constant", code: "E0531" },
} as const;
export type Role = keyof typeof ROLES;

/** Type macros may call themselves. */
const MAX_MACRO_DEPTH = 8;

/** The text of a site that has the site's scope: no nested items, and no blocks that declare some. */
function ownNodes(site: SyntaxNode, isCode: boolean): SyntaxNode[] {
  const owner = site.kind === "IdentPat" || site.kind.endsWith("Pat") ? site.parent : undefined;
  const start = owner?.kind === "LetStmt" ? owner : site;
  const nodes: SyntaxNode[] = [];
  start.walk((node) => {
    const isBody = node.kind === "BlockExpr" && node.parent?.kind !== "ConstArg" && !node.closest("ArrayType");
    const isInitialiser = start.kind === "LetStmt" && node === start.initializer;
    const isMembers = !isCode && /^(AssocItemList|VariantList|ItemList)$/.test(node.kind);
    if (node !== start && (isBody || isInitialiser || isMembers || node.kind === "Attr")) return false;
    nodes.push(node);
    return node.kind !== "TokenTree";
  });
  return nodes;
}

/** Lowered paths have no positions, so the segment is found again by its spelling. */
function segmentPart(spelling: readonly string[], role: Role | "binding", isCode: boolean): Part {
  const name = spelling[spelling.length - 1];
  return (site) => {
    const isOwnPath = (node: SyntaxNode): boolean => node.parent === site;
    const nodes = ownNodes(site, isCode);
    const written = nodes.flatMap((node) => {
      if (role === "binding") return node.kind === "AssocTypeArg" && node.nameRef?.ident === name ? node.nameRef : [];
      if (node.kind !== "Path") return [];
      // Elsewhere in a body, the same word in an expression may be a local.
      if (isCode && node.parent?.kind === "PathExpr" && !isOwnPath(node) && !node.closest("ArrayType", "ConstArg"))
        return [];
      const segments = node.segments.flatMap(({ nameRef }) => nameRef ?? []);
      return spelling.every((word, at) => segments[at]?.ident === word) ? segments[spelling.length - 1] : [];
    });
    if (written.length > 0) return written;
    if (site.kind === "IdentPat" && site.name?.ident === name) return site.name;
    return nodes.flatMap((node) =>
      node.kind === "TokenTree" ? node.tokens().filter(({ text }) => text === name) : [],
    );
  };
}

/** The names that could stand where one was not found. */
export function namesIn(db: Db, scope: Scope, container: DefId | undefined, namespace?: names.Namespace): string[] {
  if (container !== undefined && names.kindOf(db, container) === "enum")
    return [...names.membersOf(db, container).names];
  const { prelude, externPrelude } = names.crateScopeOf(db, names.crateOf(scope.module));
  const around = [...names.lexicalModules(db, scope.module), ...(prelude === undefined ? [] : [prelude])];
  const declared = (container === undefined ? around : [container]).flatMap((module) =>
    [...names.moduleScope(db, module).names].flatMap(([name, entry]) => {
      const binding = namespace ? entry[namespace] : (entry.type ?? entry.value ?? entry.macro);
      return binding && names.isVisibleFrom(db, binding.visibility, scope.module) ? name : [];
    }),
  );
  if (container !== undefined || namespace === "value" || namespace === "macro") return declared;
  const generics = names.genericOwners(db, scope.owner).flatMap((owner) => {
    const data = names.itemData(db, owner);
    return "generics" in data ? data.generics.params.map(({ name }) => name) : [];
  });
  return [...generics, ...declared, ...externPrelude.keys(), ...names.PRIMITIVES];
}

export class PathChecker {
  /** Set where a macro that failed may have declared names. */
  doubtsLoneNames = false;
  /** The variables in scope, to suggest. */
  locals: () => readonly string[] = () => [];
  private macroDepth = 0;

  constructor(
    private readonly db: Db,
    public scope: Scope,
    public site: Site,
    private readonly reports: Report[],
  ) {}

  type(type: TypeRef | undefined): void {
    switch (type?.kind) {
      case "path":
        return this.path(type.path, "type");
      case "tuple":
        return type.elements.forEach((element) => this.type(element));
      case "reference":
      case "pointer":
        return this.type(type.pointee);
      case "slice":
        return this.type(type.element);
      case "array":
        this.type(type.element);
        return this.constant(type.length);
      case "fnPointer":
        return [...type.params, type.returns].forEach((part) => this.type(part));
      case "impl":
      case "dyn":
        return this.bounds(type.bounds);
      case "macro":
        if (this.macroDepth++ < MAX_MACRO_DEPTH) this.type(names.expandTypeMacro(this.db, this.scope, type));
        this.macroDepth--;
    }
  }

  constant(constant: ConstRef | undefined): void {
    if (constant?.kind === "path") return this.path(constant.path, "value");
    if (constant?.kind !== "expression") return;
    const { body, map } = names.bodyWithMap(this.db, names.anonymousConst(this.db, this.scope, constant.text));
    if (map.blocks.length + map.expansions.length + map.problems.length > 0) return;
    for (const expr of body.exprs) if (expr.kind === "path") this.path(expr.path, "value");
  }

  bounds(bounds: readonly Bound[] | undefined): void {
    for (const bound of bounds ?? []) if (bound.kind === "trait") this.path(bound.path, "trait");
  }

  generics({ params, predicates }: Generics): void {
    for (const param of params) {
      if (param.kind === "type") this.type(param.default);
      if (param.kind !== "const") continue;
      this.type(param.type);
      this.constant(param.default);
    }
    for (const { target, bounds } of predicates) {
      if (target.kind !== "lifetime") this.type(target);
      this.bounds(bounds);
    }
  }

  args(args: GenericArgs | undefined): void {
    if (!args) return;
    for (const arg of args.args) {
      if (arg.kind === "const") this.constant(arg.value);
      else if (arg.kind !== "lifetime" && !this.namesConstant(arg)) this.type(arg);
    }
    for (const binding of args.bindings) {
      this.args(binding.args);
      if (!binding.type || !this.namesConstant(binding.type)) this.type(binding.type);
      this.bounds(binding.bounds);
    }
  }

  /** A bare `N` among generic arguments is written like a type. */
  private namesConstant(type: TypeRef): boolean {
    if (type.kind !== "path" || type.path.selfType) return false;
    const { db, scope } = this;
    return !names.resolvePath(db, scope, type.path, "type") && !!names.resolvePath(db, scope, type.path, "value");
  }

  path(path: Path, role: Role): void {
    const { db, scope } = this;
    const { segments } = path;
    for (const segment of segments) this.args(segment.args);
    if (segments.some(({ name }) => name === "")) return;
    if (path.selfType) return this.qualified(path, role);
    const { namespace } = ROLES[role];
    const found = names.resolvePath(db, scope, path, namespace);
    if (!found) return this.unresolved(path, role);
    const { target, used } = found;
    if (used > 1) this.privacy(path, used, role);
    if (target.kind === "def") {
      if (used === segments.length && names.kindOf(db, target.def) === "trait") this.bindings(target.def, path);
    } else if (used < segments.length && (role === "type" || used < segments.length - 1)) {
      this.associatedType(path, role);
    }
  }

  private report(path: Path, index: number, role: Role, details: Omit<Report, "site" | "part">): void {
    const spelling = path.segments.slice(0, index + 1).map(({ name }) => name);
    this.reports.push({ ...details, site: this.site, part: segmentPart(spelling, role, "owner" in this.site) });
  }

  private prefix(path: Path, count: number): DefId | undefined {
    const found = names.resolvePathPrefix(
      this.db,
      this.scope,
      { ...path, segments: path.segments.slice(0, count) },
      "type",
    );
    return found?.used === count && found.target.kind === "def" ? found.target.def : undefined;
  }

  private unresolved(path: Path, role: Role): void {
    const { db, scope } = this;
    const { segments } = path;
    let index = 0;
    while (index < segments.length - 1 && this.prefix(path, index + 1) !== undefined) index++;
    const root = path.global ? names.crateRootAt(db, scope.module) : undefined;
    const container = index === 0 ? root : this.prefix(path, index);
    const { name } = segments[index];
    if ((index === 0 && this.doubtsLoneNames) || !isCertainlyAbsent(db, scope.module, container, name)) return;
    const isLast = index === segments.length - 1;
    const { namespace, noun, code } = isLast
      ? ROLES[role]
      : ({ namespace: "type", noun: "module, crate or type", code: "E0433" } as const);
    const where = index === 0 ? "this scope" : `\`${segments[index - 1].name}\``;
    const locals = segments.length === 1 && role === "value" ? this.locals() : [];
    if (isLast && names.resolvePath(db, scope, path, namespace === "type" ? "value" : "type")) {
      const [id, code] =
        namespace === "type" ? (["unresolved-type", "E0573"] as const) : (["unresolved-ident", "E0423"] as const);
      return this.report(path, index, role, { id, code, message: `\`${name}\` is not a ${noun}` });
    }
    this.report(path, index, role, {
      id: isLast && namespace === "type" ? "unresolved-type" : "unresolved-ident",
      code: name === "self" ? "E0424" : name === "Self" && isLast ? "E0411" : code,
      message: `cannot find ${noun} \`${name}\` in ${where}`,
      wantsDependency: (container !== undefined || !isLast) && couldBeInDependency(db, container, name),
      similar: similarName(name, [...locals, ...namesIn(db, scope, container, namespace)]),
    });
  }

  private privacy(path: Path, used: number, role: Role): void {
    const { db, scope } = this;
    for (let index = 1; index < used; index++) {
      const container = this.prefix(path, index);
      const { name } = path.segments[index];
      const namespace = index === path.segments.length - 1 ? ROLES[role].namespace : "type";
      if (container === undefined || !isPrivateIn(db, scope.module, container, name, [namespace])) continue;
      // Where a module shares a primitive's name, the path may go through the type.
      if (index === 1 && names.primitiveId(path.segments[0].name) !== undefined) return;
      return this.report(path, index, role, { id: "private-item", message: `\`${name}\` is private` });
    }
  }

  private traitAt(scope: Scope, path: Path): DefId | undefined {
    const found = path.selfType ? undefined : names.resolvePath(this.db, scope, path, "type");
    const def = found?.used === path.segments.length && found.target.kind === "def" ? found.target.def : undefined;
    return def !== undefined && names.kindOf(this.db, def) === "trait" ? def : undefined;
  }

  /** The names of the traits' items if `name` is certainly not among them. */
  private itemsWithout(traits: readonly (DefId | undefined)[], name: string): string[] | undefined {
    const { db } = this;
    const known = traits.filter((trait) => trait !== undefined);
    const items = known.flatMap((trait) => supertraits(db, trait)).flatMap((each) => names.membersOf(db, each).names);
    if (items.includes(name) || known.length < traits.length) return undefined;
    return known.every((trait) => isTraitKnown(db, trait)) ? items : undefined;
  }

  private bindings(trait: DefId, path: Path): void {
    const args = path.segments.at(-1)?.args;
    for (const { name } of args && !args.parenthesized ? args.bindings : []) {
      const items = this.itemsWithout([trait], name);
      if (!items) continue;
      this.reports.push({
        id: "unresolved-assoc-item",
        code: "E0220",
        message: `\`${names.nameOf(this.db, trait)}\` has no associated type \`${name}\``,
        similar: similarName(name, items),
        site: this.site,
        part: segmentPart([name], "binding", "owner" in this.site),
      });
    }
  }

  /** `<T>::rest` and `<T as Trait>::rest`. */
  private qualified(path: Path, role: Role): void {
    this.type(path.selfType);
    if (!path.trait) return;
    this.path(path.trait, "trait");
    const trait = this.traitAt(this.scope, path.trait);
    const name = path.segments[0]?.name;
    const items = name === undefined ? undefined : this.itemsWithout([trait], name);
    if (!items) return;
    const message = `\`${path.trait.segments.at(-1)?.name}\` has no associated item \`${name}\``;
    this.report(path, 0, role, {
      id: "unresolved-assoc-item",
      code: "E0576",
      message,
      similar: similarName(name, items),
    });
  }

  /** `T::Name` and `Self::Name`. Any trait that the items around mention counts, whatever it is a bound of. */
  private associatedType(path: Path, role: Role): void {
    const { db } = this;
    const traits = names.genericOwners(db, this.scope.owner).flatMap((owner) => {
      const data = names.itemData(db, owner);
      const bounds = "generics" in data ? data.generics.predicates.flatMap((predicate) => predicate.bounds) : [];
      const scope = names.scopeOf(db, owner);
      const bounded = bounds.flatMap((bound) => (bound.kind === "trait" ? [this.traitAt(scope, bound.path)] : []));
      if (data.kind === "trait") return [owner, ...bounded];
      return data.kind === "impl" && data.trait ? [traitOfImpl(db, owner), ...bounded] : bounded;
    });
    const [{ name: owner }, { name }] = path.segments;
    const selfOwner = owner === "Self" ? names.selfOwnerOf(db, this.scope) : undefined;
    const isOwnMember = (def: DefId): boolean => {
      const members = names.hasMembers(db, def) ? names.membersOf(db, def) : undefined;
      return members !== undefined && (members.incomplete || members.names.includes(name));
    };
    const items = selfOwner !== undefined && isOwnMember(selfOwner) ? undefined : this.itemsWithout(traits, name);
    if (!items) return;
    const message = `\`${owner}\` has no associated type \`${name}\``;
    this.report(path, 1, role, {
      id: "unresolved-assoc-item",
      code: "E0220",
      message,
      similar: similarName(name, items),
    });
  }
}

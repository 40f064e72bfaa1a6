/** Walks the types and paths of a signature or body, and asks the rules about each. */
import { pathText, typeText } from "../../ide/describe/written-types";
import type { Db } from "../../inputs/db";
import * as names from "../../names";
import type { Bound, ConstRef, DefId, GenericArgs, Generics, LocalScope, Path, Scope, TypeRef } from "../../names";
import { findAssociatedType, resolveTrait } from "../../types";
import { isCertainlyAbsent, isPrivateIn } from "../silence/certainty";
import type { Report, Site } from "../report";
import { isSurelyResolved } from "../silence/declarations";
import { absenceOf, prefixOf } from "./absent-names";
import { lacksItem, shorthandFault } from "./absent-trait-items";
import { ambiguityOf } from "./ambiguity";
import { argumentFault, operandFaults } from "./generic-args";
import { hiddenConstructor } from "./hidden-fields";
import { ROLES, type Role, misfitOf, withArticle } from "./misfits";
import { type PathPlace, bindingPart, isInCode, pathPart, segmentPart, typePart } from "./path-parts";
import { dynFault, namedTypeFault } from "./trait-objects";
import { checkConstantInType } from "./const-calls";
import { checkPathUse } from "./item-uses";
import { judgeItemUse } from "./stability";

type Details = Omit<Report, "site">;

/** Type macros may call themselves. */
const MAX_MACRO_DEPTH = 8;

export class PathChecker {
  /** Set where a macro that failed may have declared names. */
  doubtsLoneNames = false;
  /** The variables in scope, to suggest. */
  locals: LocalScope | undefined = undefined;
  /** Set for a function's signature. */
  allowsImplTrait = false;
  private isInDefault = false;
  private macroDepth = 0;
  /** A report marks every place in its site that is spelt alike, so one for each spelling is enough. */
  private reported: Set<string> | undefined = undefined;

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
        if (type.length.kind === "infer") this.placeholder();
        return this.constant(type.length);
      case "fnPointer":
        return [...type.params, type.returns].forEach((part) => this.type(part));
      case "impl":
        this.implTrait(type);
        return this.bounds(type.bounds);
      case "dyn":
        this.add(typeText(type), dynFault(this.db, this.scope, type));
        return this.bounds(type.bounds);
      case "infer":
        return this.placeholder();
      case "macro":
        if (this.macroDepth++ < MAX_MACRO_DEPTH) this.type(names.expandTypeMacro(this.db, this.scope, type));
        this.macroDepth--;
    }
  }

  private placeholder(): void {
    if ("owner" in this.site) return;
    this.add("_", {
      id: "placeholder-in-signature",
      message: "`_` is not allowed in an item's signature; write it out",
      part: typePart({ kind: "infer" }, (node) => (isInCode(node) ? undefined : node)),
    });
  }

  private implTrait(type: TypeRef): void {
    if (this.allowsImplTrait || names.usesFeature(this.db, names.crateOf(this.scope.module), /impl_trait/)) return;
    const message = "`impl Trait` is only allowed in the parameters and the result of a function";
    this.add(typeText(type), { id: "misplaced-impl-trait", message, part: typePart(type) });
  }

  constant(constant: ConstRef | undefined): void {
    if (constant?.kind === "path") {
      const { segments, selfType } = constant.path;
      if (selfType || segments.length > 1) this.genericOperands(constant.path);
      return this.path(constant.path, "value");
    }
    if (constant?.kind !== "expression") return;
    checkConstantInType(this.db, this.scope, constant, this.site, this.reports);
    const { body, map } = names.bodyWithMap(this.db, names.anonymousConst(this.db, this.scope, constant.text));
    if (map.blocks.length + map.expansions.length + map.problems.length > 0) return;
    for (const expr of body.exprs) {
      if (expr.kind !== "path") continue;
      this.path(expr.path, "value");
      this.genericOperands(expr.path);
    }
  }

  private genericOperands(operand: Path): void {
    for (const [name, fault] of operandFaults(this.db, this.scope, operand)) this.add(name, fault);
  }

  bounds(bounds: readonly Bound[] | undefined): void {
    for (const bound of bounds ?? []) if (bound.kind === "trait") this.path(bound.path, "trait");
  }

  generics({ params, predicates }: Generics): void {
    for (const param of params) {
      this.isInDefault = true;
      if (param.kind === "type") this.type(param.default);
      this.isInDefault = false;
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

  /** `header` is for the trait of an impl, or of `<T as Trait>::Item`, where only the item counts as used. */
  path(path: Path, role: Role, header?: "impl" | "qualifier"): void {
    const { db, scope } = this;
    const { segments } = path;
    for (const segment of segments) this.args(segment.args);
    if (segments.some(({ name }) => name === "")) return;
    const place: PathPlace = role === "trait" ? (header ? "header" : "bound") : role === "type" ? role : "value";
    if (path.selfType) {
      if (path.trait) this.addFor(path, argumentFault(db, scope, path, undefined, place, "owner" in this.site));
      return this.qualified(path);
    }
    const { namespace } = ROLES[role];
    const found = names.resolvePath(db, scope, path, namespace);
    if (!found) {
      const absence = absenceOf(db, scope, path, role, this.locals, this.doubtsLoneNames);
      return absence && this.report(path, ...absence);
    }
    const { target, used } = found;
    const isLexical = target.kind === "def" && !path.global && !this.doubtsLoneNames;
    const ambiguity =
      isLexical && ambiguityOf(db, scope.module, segments[0].name, segments.length > 1 ? "type" : namespace);
    if (ambiguity) return this.report(path, 0, ambiguity);
    if (used > 1) this.privacy(path, used, role);
    const misfit = used === segments.length ? misfitOf(db, target, role) : undefined;
    if (misfit !== undefined) return this.misfit(path, role, place, misfit);
    this.addFor(path, argumentFault(db, scope, path, found, place, "owner" in this.site));
    if (target.kind === "def") {
      if (role === "type") this.addFor(path, namedTypeFault(db, scope, this.site, path, target.def, used));
      if (header !== "qualifier")
        checkPathUse(db, scope, path, target.def, used, (index, details) => this.report(path, index, details));
      if (used === segments.length && names.kindOf(db, target.def) === "trait") this.bindings(target.def, path);
    } else if (used < segments.length && (role === "type" || used < segments.length - 1)) {
      const fault = shorthandFault(db, scope, path);
      if (fault) this.report(path, 1, fault);
    }
  }

  private add(spelling: string, details: Details | undefined): void {
    // A default that depends on other parameters is judged only where it is used.
    if (!details || (this.isInDefault && details.id === "dyn-incompatible")) return;
    const key = JSON.stringify([this.site, details.id, spelling]);
    if (this.reported?.has(key)) return;
    (this.reported ??= new Set()).add(key);
    this.reports.push({ ...details, site: this.site });
  }

  private addFor(path: Path, details: Details | undefined): void {
    if (details && !this.doubtsLoneNames) this.add(pathText(path), details);
  }

  private report(path: Path, index: number, details: Omit<Report, "site" | "part">): void {
    const spelling = path.segments.slice(0, index + 1).map(({ name }) => name);
    this.add(spelling.join(), { ...details, part: segmentPart(spelling, "owner" in this.site) });
  }

  private misfit(path: Path, role: Role, place: PathPlace, found: string): void {
    const { db, scope } = this;
    const last = path.segments.length - 1;
    const { name } = path.segments[last];
    const { namespace, noun, misfit } = ROLES[role];
    const container = last > 0 ? prefixOf(db, scope, path, last) : undefined;
    const isSure = container === undefined || isCertainlyAbsent(db, scope.module, container, name);
    if (!isSure || !isSurelyResolved(db, scope, path) || name === "self") return;
    const isAsValue = found === "struct variant" && role !== "type" && role !== "trait" && role !== "tuplePattern";
    this.addFor(path, {
      id: namespace === "type" ? "unresolved-type" : "unresolved-ident",
      code: isAsValue ? "E0533" : found === "struct variant" && role === "tuplePattern" ? "E0164" : misfit,
      message: `expected a ${noun}, but \`${name}\` is ${withArticle(found)}`,
      part: pathPart(path, place, last, ({ nameRef }) => nameRef),
    });
  }

  private privacy(path: Path, used: number, role: Role): void {
    const { db, scope } = this;
    for (let index = 1; index < used; index++) {
      const container = prefixOf(db, scope, path, index);
      const { name } = path.segments[index];
      const namespace = index === path.segments.length - 1 ? ROLES[role].namespace : "type";
      if (container === undefined || !isPrivateIn(db, scope.module, container, name, [namespace])) continue;
      // Where a module shares a primitive's name, the path may go through the type.
      if (index === 1 && names.primitiveId(path.segments[0].name) !== undefined) return;
      const hidden = namespace === "value" ? hiddenConstructor(db, scope, path, role !== "value") : undefined;
      return this.report(path, index, hidden ?? { id: "private-item", message: `\`${name}\` is private` });
    }
  }

  private bindings(trait: DefId, path: Path): void {
    const args = path.segments.at(-1)?.args;
    for (const { name } of args && !args.parenthesized ? args.bindings : []) {
      const similar = lacksItem(this.db, [trait], name);
      if (!similar) continue;
      this.reports.push({
        id: "unresolved-assoc-item",
        code: "E0220",
        message: `\`${names.nameOf(this.db, trait)}\` has no associated type \`${name}\``,
        similar,
        site: this.site,
        part: bindingPart(name),
      });
    }
  }

  /** `<T>::rest` and `<T as Trait>::rest`. */
  private qualified(path: Path): void {
    this.type(path.selfType);
    if (!path.trait) return;
    this.path(path.trait, "trait", "qualifier");
    const trait = resolveTrait(this.db, this.scope, path.trait);
    const name = path.segments[0]?.name;
    const used = trait === undefined ? undefined : findAssociatedType(this.db, trait, name ?? "");
    const details = used === undefined ? undefined : judgeItemUse(this.db, this.scope.owner ?? this.scope.module, used);
    if (details) this.report(path, 0, details);
    const similar = name === undefined ? undefined : lacksItem(this.db, [trait], name);
    if (!similar) return;
    const message = `\`${path.trait.segments.at(-1)?.name}\` has no associated item \`${name}\``;
    this.report(path, 0, { id: "unresolved-assoc-item", code: "E0576", message, similar });
  }
}

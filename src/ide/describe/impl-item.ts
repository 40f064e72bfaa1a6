/** A trait's item as an impl has to write it: with the impl's arguments put in, and paths that hold in its module. */
import type { Db } from "../../inputs/db";
import {
  type DefId,
  type GenericArg,
  type GenericParam,
  type ItemData,
  type Path,
  type Scope,
  crateOf,
  findPath,
  itemData,
  kindOf,
  langItem,
  moduleOf,
  parentOf,
  resolvePath,
  scopeOf,
  simplePath,
} from "../../names";
import {
  Has,
  type Predicate,
  type TyId,
  UNKNOWN,
  declaredType,
  has,
  holds,
  implTraitRef,
  predicatesOf,
  someType,
  substitute,
  traitRef,
  tyData,
} from "../../types";
import { isWithheld } from "../imports";
import { fnSignature } from "./fn-signature";
import { genericParamsText, nameText, predicateLines, typeText, whereText } from "./written-types";

class SignatureMover {
  /** By the name of the parameter that it stands for. */
  readonly args = new Map<string, GenericArg>();
  /** Set when a path leads to something that cannot be named in `module`. */
  isUnnameable = false;

  constructor(
    private readonly db: Db,
    private readonly origin: Scope,
    private readonly module: DefId,
  ) {}

  /** Signatures are plain data, so one walk serves types, bounds and generics alike. */
  copy<T>(value: T): T {
    if (typeof value === "string") {
      const lifetime = value.startsWith("'") ? this.args.get(value) : undefined;
      return lifetime?.kind === "lifetime" ? (lifetime.name as T) : value;
    }
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map((element: unknown) => this.copy(element)) as T;
    if ("kind" in value && value.kind === "path" && "path" in value) {
      const { segments, selfType } = value.path as Path;
      const arg = segments.length === 1 && !selfType ? this.args.get(segments[0].name) : undefined;
      if (arg) return (arg.kind === "const" ? arg.value : arg) as T;
    }
    const copied = Object.fromEntries(Object.entries(value).map(([key, part]) => [key, this.copy(part)]));
    return ("segments" in value ? this.requalify(copied as unknown as Path) : copied) as T;
  }

  private requalify(path: Path): Path {
    const { db } = this;
    if (path.selfType) return path;
    const arg = this.args.get(path.segments[0]?.name);
    if (arg && arg.kind !== "lifetime" && arg.kind !== "const")
      return { selfType: arg, segments: path.segments.slice(1) };
    const found = resolvePath(db, this.origin, path, "type") ?? resolvePath(db, this.origin, path, "value");
    if (found?.target.kind !== "def" || kindOf(db, found.target.def) === "module") return path;
    const names = findPath(db, found.target.def, this.module)?.split("::");
    this.isUnnameable ||= !names || isWithheld(db, found.target.def, this.module);
    if (!names) return path;
    const { args } = path.segments[found.used - 1];
    const prefix = names.map((name, index) => ({ name, args: index === names.length - 1 ? args : undefined }));
    return { segments: [...prefix, ...path.segments.slice(found.used)] };
  }
}

/** A part of the signature of `owner`, with paths that hold in another module. */
export function movedTo<T>(db: Db, part: T, owner: DefId, module: DefId): T {
  return new SignatureMover(db, scopeOf(db, owner), module).copy(part);
}

/** The names that an impl has already given to the parts of an item, and that its body may use. */
export interface ChosenNames {
  /** By the name of the generic parameter in the trait. */
  readonly generics: ReadonlyMap<string, string>;
  /** In step with the trait's parameters. */
  readonly patterns: readonly (string | undefined)[];
}

function itemInImpl(db: Db, impl: DefId, item: DefId, chosen?: ChosenNames): { data: ItemData; isUnnameable: boolean } {
  const mover = new SignatureMover(db, scopeOf(db, item), moduleOf(db, impl));
  const [header, trait] = [itemData(db, impl), itemData(db, parentOf(db, item) ?? item)];
  const written = (header.kind === "impl" && header.trait?.segments.at(-1)?.args?.args) || [];
  const lifetimes = written.filter(({ kind }) => kind === "lifetime");
  const others = written.filter(({ kind }) => kind !== "lifetime");
  for (const param of trait.kind === "trait" ? trait.generics.params : []) {
    const elided: GenericArg | undefined = param.kind === "lifetime" ? { kind: "lifetime", name: "'_" } : undefined;
    const omitted = param.kind === "type" ? mover.copy(param.default) : elided;
    const arg = (param.kind === "lifetime" ? lifetimes : others).shift() ?? omitted;
    if (arg) mover.args.set(param.name, arg);
  }

  // The item's own parameters give way to those of the impl.
  const paramsOf = (data: ItemData): readonly GenericParam[] => ("generics" in data ? data.generics.params : []);
  const declared = itemData(db, item);
  const taken = new Set([...paramsOf(header), ...paramsOf(declared)].map(({ name }) => name));
  const renamed = new Map<string, string>();
  for (const { kind, name } of paramsOf(declared)) {
    const own = chosen?.generics.get(name);
    if (own === undefined && !paramsOf(header).some((param) => param.name === name)) continue;
    let fresh = own ?? name;
    for (let number = 2; own === undefined && taken.has(fresh); number++) fresh = `${name}${number}`;
    renamed.set(name, fresh);
    mover.args.set(name, kind === "lifetime" ? { kind, name: fresh } : { kind: "path", path: simplePath(fresh) });
  }
  const data = mover.copy(declared);
  const params = paramsOf(data).map((param) => ({ ...param, name: renamed.get(param.name) ?? param.name }));
  return {
    data: "generics" in data ? { ...data, generics: { ...data.generics, params } } : data,
    isUnnameable: mover.isUnnameable,
  };
}

/** Everything before the body or the `=`. A function's where clause takes lines of its own. */
export function implItemHeader(db: Db, impl: DefId, item: DefId, chosen?: ChosenNames): string {
  const { data } = itemInImpl(db, impl, item, chosen);
  if (data.kind === "const") return `const ${nameText(data.name)}: ${typeText(data.type)}`;
  if (data.kind === "typeAlias") return `type ${nameText(data.name)}${genericParamsText(data.generics)}`;
  if (data.kind !== "fn") return "";
  const params = data.params.map((param, at) => {
    const pattern = chosen?.patterns[at];
    return pattern === undefined ? param : { pattern, type: param.type };
  });
  return fnSignature({ ...data, params }).text + whereText(predicateLines(data.generics));
}

/** The where clause that follows the value of a generic associated type. */
export function implItemTrailer(db: Db, impl: DefId, item: DefId): string {
  const { data } = itemInImpl(db, impl, item);
  const clauses = data.kind === "typeAlias" ? predicateLines(data.generics) : [];
  return clauses.length === 0 ? "" : ` where ${clauses.join(" ").slice(0, -1)}`;
}

/** False where the signature names something private or unstable, or asks of `Self` what it cannot meet. */
export function canOverride(db: Db, impl: DefId, item: DefId): boolean {
  const { args } = tyData(implTraitRef(db, impl) ?? UNKNOWN);
  const isOwnParam = (ty: TyId): boolean => {
    const data = tyData(ty);
    return data.kind === "param" && data.def === item;
  };
  const isUnmet = (predicate: Predicate): boolean => {
    if (someType(predicate, isOwnParam)) return false;
    const applied = substitute(predicate, args);
    return !has(applied, Has.param) && holds(db, scopeOf(db, impl), applied) === "no";
  };
  return !itemInImpl(db, impl, item).isUnnameable && !predicatesOf(db, item).some(isUnmet);
}

export function isRequiredItem(db: Db, item: DefId, impl: DefId): boolean {
  const data = itemData(db, item);
  if (data.kind === "typeAlias" ? data.type : "hasBody" in data && data.hasBody) return false;
  // An item that asks for `Self: Sized` may be left out where `Self` is not.
  const limitsSelf =
    "generics" in data &&
    data.generics.predicates.some(({ target }) => target.kind === "path" && target.path.segments[0]?.name === "Self");
  const sized = limitsSelf ? langItem(db, crateOf(impl), "sized") : undefined;
  return sized === undefined || holds(db, scopeOf(db, impl), traitRef(db, sized, [declaredType(db, impl)])) === "yes";
}

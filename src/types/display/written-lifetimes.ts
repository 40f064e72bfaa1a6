/** Lays a written type over the erased one that it stands for, a level at a time, so that its lifetimes can be shown. */
import type { Db } from "../../inputs/db";
import { itemData, resolvePath, scopeOf } from "../../names";
import type { DefId } from "../../names/model/ids";
import type { Scope } from "../../names/model/scopes";
import type { GenericArgs, GenericParam, Path, TypeRef } from "../../names/model/type-ref";

export interface WrittenType {
  readonly type: TypeRef;
  readonly scope: Scope;
  /** Inside an alias: what its parameters stand for at this use. */
  readonly given?: ReadonlyMap<string, string | WrittenType | undefined>;
}

/** What is written at the outermost level of a type or a bound. */
export interface WrittenLevel {
  /** Those of a reference or a path, or the bounds of a `dyn` or `impl` that are lifetimes. */
  readonly lifetimes: readonly string[];
  /** In step with the erased type's arguments. */
  readonly args: readonly (WrittenType | undefined)[];
  /** The lifetimes of a `for<'a>`. */
  readonly binder?: readonly string[];
  /** For `dyn` and `impl`: the bound on each trait. */
  readonly bounds?: ReadonlyMap<DefId, WrittenLevel>;
  /** For a bound: `Item = &'a str`. */
  readonly bindings?: ReadonlyMap<string, WrittenType | undefined>;
}

export const NOTHING_WRITTEN: WrittenLevel = { lifetimes: [], args: [] };

export const ELIDED = "'_";

/** Users do write `type A = B; type B = A;`. */
const MAX_ALIAS_STEPS = 16;

export function outermostLevel(db: Db, start: WrittenType | undefined): WrittenLevel {
  let written = start;
  for (let steps = 0; written && steps < MAX_ALIAS_STEPS; steps++) {
    const { type } = written;
    const found = type.kind === "path" ? followPath(db, written, type.path) : levelOf(db, written);
    if (found && "lifetimes" in found) return found;
    written = found;
  }
  return NOTHING_WRITTEN;
}

function levelOf(db: Db, written: WrittenType): WrittenLevel {
  const { type } = written;
  const parts = (types: readonly TypeRef[]): WrittenLevel => ({
    lifetimes: [],
    args: types.map((part) => ({ ...written, type: part })),
  });
  switch (type.kind) {
    case "reference":
      return { ...parts([type.pointee]), lifetimes: [lifetimeIn(written, type.lifetime ?? ELIDED)] };
    case "pointer":
      return parts([type.pointee]);
    case "slice":
    case "array":
      return parts([type.element]);
    case "tuple":
      return parts(type.elements);
    case "fnPointer":
      return { ...parts([...type.params, type.returns]), binder: type.binder };
    case "dyn":
    case "impl": {
      const bounds = new Map<DefId, WrittenLevel>();
      const lifetimes: string[] = [];
      for (const bound of type.bounds) {
        if (bound.kind === "lifetime") lifetimes.push(lifetimeIn(written, bound.name));
        const target = bound.kind === "trait" && resolvePath(db, written.scope, bound.path, "type")?.target;
        if (target && target.kind === "def")
          bounds.set(target.def, { ...argumentsOf(written, bound.path.segments.at(-1)?.args), binder: bound.binder });
      }
      return { lifetimes, args: [], bounds };
    }
    default:
      return NOTHING_WRITTEN;
  }
}

function lifetimeIn({ given }: WrittenType, name: string): string {
  if (!given?.has(name)) return name;
  const lifetime = given.get(name);
  return typeof lifetime === "string" ? lifetime : ELIDED;
}

function argumentsOf(written: WrittenType, list: GenericArgs | undefined): WrittenLevel {
  const { args = [], bindings = [] } = list ?? {};
  return {
    lifetimes: args.flatMap((arg) => (arg.kind === "lifetime" ? lifetimeIn(written, arg.name) : [])),
    args: args.flatMap((arg) =>
      arg.kind === "lifetime" ? [] : [arg.kind === "const" ? undefined : { ...written, type: arg }],
    ),
    bindings: new Map(bindings.map(({ name, type }) => [name, type && { ...written, type }])),
  };
}

/** The path's own arguments, or the written type that an alias, an alias's parameter or `Self` stands for. */
function followPath(db: Db, written: WrittenType, path: Path): WrittenLevel | WrittenType | undefined {
  const resolution = path.selfType ? undefined : resolvePath(db, written.scope, path, "type");
  const last = path.segments.at(-1);
  if (!last || resolution?.used !== path.segments.length) return undefined;
  const { target } = resolution;
  if (target.kind === "generic") {
    const argument = written.given?.get(last.name);
    return typeof argument === "string" ? undefined : argument;
  }
  const def = target.kind === "def" ? target.def : target.owner;
  const data = itemData(db, def);
  if (data.kind === "impl") return { type: data.selfType, scope: scopeOf(db, def) };
  const level = argumentsOf(written, last.args);
  if (data.kind !== "typeAlias") return level;
  return data.type && { type: data.type, scope: scopeOf(db, def), given: givenTo(data.generics.params, level) };
}

function givenTo(params: readonly GenericParam[], { lifetimes, args }: WrittenLevel): WrittenType["given"] {
  let [nextLifetime, nextArg] = [0, 0];
  return new Map(
    params.map(({ kind, name }) => [name, kind === "lifetime" ? lifetimes[nextLifetime++] : args[nextArg++]]),
  );
}

/** One for each lifetime parameter of the item: as written, or else `'_`. */
export function lifetimeArguments(db: Db, def: DefId, { lifetimes }: WrittenLevel): string[] {
  const data = itemData(db, def);
  const params = "generics" in data ? data.generics.params.filter(({ kind }) => kind === "lifetime") : [];
  return params.map((_, at) => lifetimes[at] ?? ELIDED);
}

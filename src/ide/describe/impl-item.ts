/** A trait's item as an impl has to write it: with the impl's arguments put in, and paths that hold in its module. */
import type { Db } from "../../inputs/db";
import {
  type DefId,
  type GenericArg,
  type Path,
  type Scope,
  findPath,
  itemData,
  kindOf,
  moduleOf,
  parentOf,
  resolvePath,
  scopeOf,
} from "../../names";
import { fnSignature } from "./fn-signature";
import { genericParamsText, nameText, predicateLines, typeText } from "./written-types";

class Transplant {
  private readonly origin: Scope;
  /** By the name of the trait's parameter. */
  private readonly args = new Map<string, GenericArg>();

  constructor(
    private readonly db: Db,
    private readonly impl: DefId,
    item: DefId,
  ) {
    this.origin = scopeOf(db, item);
    const [header, trait] = [itemData(db, impl), itemData(db, parentOf(db, item) ?? item)];
    const written = (header.kind === "impl" && header.trait?.segments.at(-1)?.args?.args) || [];
    const lifetimes = written.filter(({ kind }) => kind === "lifetime");
    const others = written.filter(({ kind }) => kind !== "lifetime");
    for (const param of trait.kind === "trait" ? trait.generics.params : []) {
      const omitted: GenericArg | undefined =
        param.kind === "type"
          ? this.copy(param.default)
          : param.kind === "lifetime"
            ? { kind: "lifetime", name: "'_" }
            : undefined;
      const arg = (param.kind === "lifetime" ? lifetimes : others).shift() ?? omitted;
      if (arg) this.args.set(param.name, arg);
    }
  }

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
    const names = findPath(db, found.target.def, moduleOf(db, this.impl))?.split("::");
    if (!names) return path;
    const { args } = path.segments[found.used - 1];
    const prefix = names.map((name, index) => ({ name, args: index === names.length - 1 ? args : undefined }));
    return { segments: [...prefix, ...path.segments.slice(found.used)] };
  }
}

/** Everything before the body or the `=`. A function's where clause takes lines of its own. */
export function implItemHeader(db: Db, impl: DefId, item: DefId): string {
  const data = new Transplant(db, impl, item).copy(itemData(db, item));
  if (data.kind === "const") return `const ${nameText(data.name)}: ${typeText(data.type)}`;
  if (data.kind === "typeAlias") return `type ${nameText(data.name)}${genericParamsText(data.generics)}`;
  if (data.kind !== "fn") return "";
  const clauses = predicateLines(data.generics).map((line) => `\n    ${line}`);
  return fnSignature(data).text + (clauses.length > 0 ? `\nwhere${clauses.join("")}` : "");
}

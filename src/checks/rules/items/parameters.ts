/** Finds the generic parameters that nothing determines: those that a type does not use, or an impl does not constrain. */
import { isKind } from "../../../base/tags";
import type { Db } from "../../../inputs/db";
import * as names from "../../../names";
import type { DefId, Generics, ImplData, ItemData } from "../../../names";
import * as types from "../../../types";
import { isTraitKnown } from "../../silence/certainty";
import { areSignaturesCertain } from "../../silence/declarations";
import { type Report, siteOf } from "../../report";
import { namesMentioned, pathsIn, piecesOf } from "../../written";
import { genericParamPart } from "./parts";

/** The `Item = T` among the bounds, which determine `T`. */
function bindingsOf({ predicates }: Generics): unknown {
  return pathsIn(predicates).flatMap(({ segments }) => segments.flatMap(({ args }) => args?.bindings ?? []));
}

/** Given `I: Parse<'a>`, the type `I::Output` uses `'a` without saying so. */
function impliedBy(written: unknown, { params, predicates }: Generics): unknown {
  const isShorthand = ({ segments, selfType, trait }: names.Path): boolean =>
    selfType ? !trait : segments.length > 1 && params.some(({ name }) => name === segments[0].name);
  return pathsIn(written).some(isShorthand) ? predicates : [];
}

function unusedInType(db: Db, def: DefId, data: ItemData & { generics: Generics }): number[] {
  const owners = data.kind === "enum" ? names.membersOf(db, def).ids : [def];
  const contents = owners.map((owner) => names.itemData(db, owner)).map((it) => ("fields" in it ? it.fields : []));
  const mentioned = namesMentioned([contents, bindingsOf(data.generics), impliedBy(contents, data.generics)]);
  if (!mentioned || mentioned.has("Self") || names.findAttr(data, "lang")) return [];
  const { params } = data.generics;
  const unused = [...params.keys()].filter((at) => params[at].kind !== "const" && !mentioned.has(params[at].name));
  if (unused.length === 0 || owners.some((owner) => types.fieldTypes(db, owner).some(types.hasUnknown))) return [];
  // In `struct Name<'a>(&str)` the fault is that the field lacks its lifetime.
  const lacksLifetime = piecesOf(contents).some(({ kind, lifetime }) => kind === "reference" && !lifetime);
  return unused.filter((at) => params[at].kind === "type" || !lacksLifetime);
}

function unusedInAlias(db: Db, def: DefId, { type, generics }: names.TypeAliasData): number[] {
  const aliased = types.declaredType(db, def);
  const isFree = type !== undefined && names.genericOwners(db, def).length === 1;
  const mentioned =
    isFree && !types.hasUnknown(aliased) ? namesMentioned([type, impliedBy(type, generics)]) : undefined;
  if (!mentioned || types.someType(aliased, (part) => part === types.UNKNOWN_CONST)) return [];
  if (names.usesFeature(db, names.crateOf(def), /type_alias/)) return [];
  return generics.params.flatMap(({ kind, name }, at) => (kind === "type" && !mentioned.has(name) ? at : []));
}

function unconstrained(db: Db, impl: DefId, { generics, selfType, trait }: ImplData): number[] {
  const open = types.unconstrainedParams(db, impl).map(({ declared }) => declared);
  const lifetimes = generics.params.flatMap(({ kind }, at) => (kind === "lifetime" ? at : []));
  if (lifetimes.length > 0 && trait) {
    // A free lifetime does harm only in an associated type.
    const inHeader = namesMentioned([selfType, trait, bindingsOf(generics)]);
    const aliases = names.membersOf(db, impl).ids.filter((member) => names.kindOf(db, member) === "typeAlias");
    const inTypes = namesMentioned(aliases.map((it) => names.itemData(db, it)).map((it) => "type" in it && it.type));
    const isLoose = (name: string): boolean => inHeader?.has(name) === false && inTypes?.has(name) === true;
    open.push(...lifetimes.filter((at) => isLoose(generics.params[at].name)));
  }
  // An `Item = T` whose trait has no such type was dropped, and has an error of its own.
  const hasSoundBindings = (path: names.Path): boolean => {
    const bindings = path.segments.at(-1)?.args?.bindings ?? [];
    const bound = bindings.length === 0 ? undefined : types.resolveTrait(db, names.scopeOf(db, impl), path);
    return bindings.length === 0 || (bound !== undefined && isTraitKnown(db, bound));
  };
  return open.length > 0 && pathsIn([generics, selfType]).every(hasSoundBindings) ? open : [];
}

export function checkParameters(db: Db, def: DefId, data: ItemData, reports: Report[]): void {
  if (!isKind(data, "impl", "struct", "enum", "union", "typeAlias") || data.generics.params.length === 0) return;
  let faulty: number[];
  if (data.kind === "impl") faulty = unconstrained(db, def, data);
  else faulty = data.kind === "typeAlias" ? unusedInAlias(db, def, data) : unusedInType(db, def, data);
  if (faulty.length === 0 || !areSignaturesCertain(db, def)) return;
  for (const index of faulty) {
    const { name } = data.generics.params[index];
    const [code, message] =
      data.kind === "impl"
        ? ["E0207", `\`${name}\` is not determined by this impl's type, trait or bounds`]
        : data.kind === "typeAlias"
          ? ["E0091", `\`${name}\` is never used`]
          : ["E0392", `\`${name}\` is never used; remove it, or name it in a field such as a \`PhantomData\``];
    const part = genericParamPart(db, def, index);
    reports.push({ id: "unconstrained-param", code, message, site: siteOf(db, def), part });
  }
}

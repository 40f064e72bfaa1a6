/** Checks a trait that is used as a type, with or without `dyn`, and an associated type that names no trait. */
import { isOneOf } from "../../base/tags";
import type { Db } from "../../inputs/db";
import * as names from "../../names";
import type { Bound, DefId, Path, Scope, TypeRef } from "../../names";
import * as types from "../../types";
import { isTraitKnown } from "../silence/certainty";
import { areSignaturesCertain, isSeenAsCompiled, isSurelyResolved, isWrittenByUser } from "../silence/declarations";
import { type Report, type Site, namePart, quotedList, sourceOfSite } from "../report";
import { namesMentioned } from "../written";
import { pathPart, typePart } from "./path-parts";

type Details = Omit<Report, "site">;

const REASONS: Readonly<Record<types.DynObstacle["reason"], string>> = {
  sized: "requires `Self: Sized`",
  selfInSupertrait: "passes `Self` to a supertrait",
  constant: "is an associated constant",
  genericType: "is a generic associated type",
  noReceiver: "has no `self` parameter",
  genericMethod: "has generic parameters",
  async: "is `async`",
  opaqueResult: "returns `impl Trait`",
  selfInSignature: "takes or returns `Self`",
  boundOnSelf: "has a bound on `Self`",
};

function incompatibility(db: Db, scope: Scope, trait: DefId): Details | undefined {
  const obstacle = types.dynObstacle(db, trait);
  if (!obstacle || !isTraitKnown(db, trait) || !areSignaturesCertain(db, trait, obstacle.def)) return undefined;
  if (names.usesFeature(db, names.crateOf(scope.module), /dyn_compat|in_dyn_trait|generic_const_args|types_extended/))
    return undefined;
  const { def, reason } = obstacle;
  const culprit = `\`${names.nameOf(db, def)}\` ${REASONS[reason]}`;
  return {
    id: "dyn-incompatible",
    message: `\`${names.nameOf(db, trait)}\` cannot be a \`dyn\` type: ${def === trait ? `it ${REASONS[reason]}` : culprit}`,
    related: [{ at: def, part: namePart, message: culprit }],
  };
}

/** A type alias may name any trait. The compiler objects where the alias is used. */
function isInAlias(db: Db, { owner }: Scope): boolean {
  return owner !== undefined && names.kindOf(db, owner) === "typeAlias" && names.genericOwners(db, owner).length === 1;
}

function isAuto(db: Db, trait: DefId): boolean {
  const data = names.itemData(db, trait);
  return data.kind === "trait" && data.auto === true;
}

function isAlias(db: Db, trait: DefId): boolean {
  const data = names.itemData(db, trait);
  return data.kind === "trait" && data.alias === true;
}

/** The parameter that is left to a default which mentions `Self`, as `Rhs` is in `dyn PartialEq`. */
function selfDefault(db: Db, trait: DefId, path: Path): string | undefined {
  const data = names.itemData(db, trait);
  const given = path.segments.at(-1)?.args?.args.filter(({ kind }) => kind !== "lifetime") ?? [];
  const params = data.kind === "trait" ? data.generics.params.filter(({ kind }) => kind !== "lifetime") : [];
  return params.slice(given.length).find((it) => it.kind === "type" && namesMentioned(it.default)?.has("Self"))?.name;
}

/** What is wrong with the one trait of a `dyn` type that is not an auto trait. */
function principalFault(db: Db, scope: Scope, trait: DefId, path: Path): Details | undefined {
  if (types.supertraits(db, trait).some((each) => isAlias(db, each))) return undefined;
  if (types.dynObstacle(db, trait)) return isInAlias(db, scope) ? undefined : incompatibility(db, scope, trait);
  const defaulted = selfDefault(db, trait, path);
  if (defaulted !== undefined && areSignaturesCertain(db, trait)) {
    const message = `a \`dyn\` type must give \`${defaulted}\`, since its default is \`Self\``;
    return { id: "invalid-trait-object", code: "E0393", message };
  }
  const given = path.segments.at(-1)?.args?.bindings.map(({ name }) => name) ?? [];
  const open = types.openAssociatedTypes(db, trait);
  const missing = open.map((item) => names.nameOf(db, item)).filter((name) => !given.includes(name));
  // A name that is misspelt has its own error.
  const isMisspelt = given.some((name) => types.findAssociatedType(db, trait, name) === undefined);
  if (missing.length === 0 || isMisspelt || !isTraitKnown(db, trait) || !areSignaturesCertain(db, trait, ...open))
    return undefined;
  const name = names.nameOf(db, trait);
  const message = `\`dyn ${name}\` must give ${quotedList(missing)}, as in \`dyn ${name}<${missing[0]} = …>\``;
  return { id: "invalid-trait-object", code: "E0191", message };
}

export function dynFault(db: Db, scope: Scope, type: TypeRef & { bounds: readonly Bound[] }): Details | undefined {
  const id = "invalid-trait-object";
  const boundAt = (bound: Bound): Details["part"] =>
    typePart(type, (node) =>
      node.kind === "DynTraitType" ? node.typeBoundList?.bounds[type.bounds.indexOf(bound)] : undefined,
    );
  const lifetimes = type.bounds.filter(({ kind }) => kind === "lifetime");
  if (lifetimes.length > 0 && lifetimes.length === type.bounds.length)
    return { id, code: "E0224", message: "a `dyn` type needs a trait", part: typePart(type) };
  if (lifetimes.length > 1)
    return { id, code: "E0226", message: "a `dyn` type can have only one lifetime", part: boundAt(lifetimes[1]) };

  const [first, second] = type.bounds.flatMap((bound) => {
    if (bound.kind !== "trait" || bound.maybe) return [];
    const trait = types.resolveTrait(db, scope, bound.path);
    const isPlain = trait !== undefined && !isAuto(db, trait) && !isAlias(db, trait);
    return isPlain && isSurelyResolved(db, scope, bound.path) ? { bound, trait } : [];
  });
  if (second && areSignaturesCertain(db, first.trait, second.trait)) {
    const message = "a `dyn` type can have only one trait, besides auto traits such as `Send`";
    return { id, code: "E0225", message, part: boundAt(second.bound) };
  }
  const fault = first && principalFault(db, scope, first.trait, first.bound.path);
  return fault && { ...fault, part: boundAt(first.bound) };
}

/** For the use of a type alias that stands for a `dyn` type which cannot exist. */
function aliasedDynFault(db: Db, scope: Scope, alias: DefId, path: Path): Details | undefined {
  const aliased = types.declaredType(db, alias);
  if (!types.has(aliased, types.Has.dyn) || isInAlias(db, scope)) return undefined;
  let fault: Details | undefined;
  types.someType(aliased, (part) => {
    const principal = types.tyData(part).kind === "dyn" ? types.tyData(types.tyData(part).args[0]) : undefined;
    if (principal?.kind === "traitRef") fault = incompatibility(db, scope, principal.def);
    return fault !== undefined;
  });
  if (!fault || !isSurelyResolved(db, scope, path) || !areSignaturesCertain(db, alias)) return undefined;
  return { ...fault, part: pathPart(path, "type", path.segments.length - 1, ({ nameRef }) => nameRef) };
}

/** For a type whose first `used` segments name `def`. */
export function namedTypeFault(
  db: Db,
  scope: Scope,
  site: Site,
  path: Path,
  def: DefId,
  used: number,
): Details | undefined {
  const [kind, name] = [names.kindOf(db, def), names.nameOf(db, def)];
  const member = path.segments.at(used)?.name;
  if (member === undefined && kind !== "trait")
    return kind === "typeAlias" ? aliasedDynFault(db, scope, def, path) : undefined;
  if (!isSurelyResolved(db, scope, path) || !isSeenAsCompiled(db, def)) return undefined;
  const crate = names.crateOf(scope.module);
  const part = pathPart(path, "type", used - 1, ({ nameRef }) => nameRef);
  const isModern = member === undefined && db.crate(crate).edition >= 2021;
  // A macro of an older edition may leave `dyn` out.
  if (isModern && !isWrittenByUser(db, sourceOfSite(db, site))) return undefined;
  if (member !== undefined) {
    // Among generic arguments, a later feature lets such a path be a constant.
    if (!isOneOf(kind, "struct", "union", "trait") || names.usesFeature(db, crate, /inherent_associated|generic_const/))
      return undefined;
    const [type, trait] = kind === "trait" ? ["Type", name] : [name, "Trait"];
    const message = `this does not say whose \`${member}\` is meant; write \`<${type} as ${trait}>::${member}\``;
    return { id: "ambiguous-assoc-type", message, part };
  }
  const message = `\`${name}\` is a trait, not a type; write \`dyn ${name}\` or \`impl ${name}\``;
  const fault = isModern
    ? ({ id: "invalid-trait-object", code: "E0782", message } as const)
    : principalFault(db, scope, def, path);
  return fault && { ...fault, part };
}

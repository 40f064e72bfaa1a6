/** The bounds that an item's declaration relies on and that certainly do not hold. */
import { isOneOf } from "../../base/tags";
import type { Db } from "../../inputs/db";
import { itemData, langItem, membersOf, parentOf, scopeOf } from "../../names";
import { type DefId, crateOf, rootModule } from "../../names/model/ids";
import { type FnData, type ItemData, findAttr } from "../../names/model/items";
import type { Bound, Path, TypeRef } from "../../names/model/type-ref";
import { UNIT, mapChildren, projectionTy, subjectOf, substitute, traitRef } from "../model/build";
import type { FieldRef, ItemRef, Reason } from "../model/inference-result";
import { Has, type Predicate, type TyId, has, rawTy } from "../model/ty";
import { declaredType, fieldTypes, implTraitRef, signatureOf } from "../signatures/declarations";
import { genericParent, genericsOf, relaxesSized } from "../signatures/generics";
import { lowerTypeRef, loweringOf } from "../signatures/lower";
import { lowerTraitPath } from "../signatures/lower-bounds";
import { associatedTypeBounds, superPredicates } from "../signatures/predicates";
import { memberNamed } from "../signatures/traits";
import { type Failure, failureOf } from "./explain";
import { type Need, needsOfItem, needsOfType, needsSize } from "./well-formed";

/** A type or a trait in a declaration. */
export type Written = TypeRef | Path;

export interface DeclaredFault {
  readonly written: Written;
  readonly reason: Reason;
  readonly failure: Failure;
}

type Needs = readonly [Written, readonly Need[]];

/** At most one for each written type or trait. */
export function unmetInDeclaration(db: Db, def: DefId): DeclaredFault[] {
  const data = itemData(db, def);
  // The compiler checks a type alias where it is used.
  if (data.kind === "typeAlias" && genericParent(db, def) === undefined) return [];
  const scope = scopeOf(db, def);
  return [...needsOfBounds(db, def, data), ...needsOfTypes(db, def, data)].flatMap(([written, needs]) => {
    for (const { predicate, reason } of needs) {
      const failure = failureOf(db, scope, predicate);
      if (failure) return { written, reason, failure };
    }
    return [];
  });
}

function needsOfBounds(db: Db, def: DefId, data: ItemData): Needs[] {
  if (!("generics" in data)) return [];
  const cx = loweringOf(db, def);
  const ofBounds = (self: TyId, bounds: readonly Bound[]): Needs[] =>
    bounds.flatMap((bound): Needs[] => {
      // Bounds with lifetimes of their own, `Fn(&T)` among them, are checked where they are used.
      if (bound.kind !== "trait" || bound.maybe || bound.binder || bound.path.segments.at(-1)?.args?.parenthesized)
        return [];
      const implemented = lowerTraitPath(cx, bound.path, self, "default");
      return implemented === undefined ? [] : [[bound.path, needsOfType(db, def, implemented, new Set([self]))]];
    });
  const inClauses = data.generics.predicates.flatMap(({ target, bounds, binder }): Needs[] => {
    if (target.kind === "lifetime" || binder) return [];
    const self = lowerTypeRef(cx, target);
    return [[target, needsOfType(db, def, self)], ...ofBounds(self, bounds)];
  });
  return data.kind === "trait" ? [...inClauses, ...ofBounds(declaredType(db, def), data.bounds)] : inClauses;
}

function needsOfTypes(db: Db, def: DefId, data: ItemData): Needs[] {
  const of = (written: Written, ty: TyId, isSized: boolean, more: readonly Need[] = []): Needs => [
    written,
    [...needsOfType(db, def, ty), ...(isSized ? needsSize(db, def, ty) : []), ...more],
  ];
  switch (data.kind) {
    case "fn": {
      const { params, written } = signatureOf(db, def);
      // The size of a parameter is checked with the body.
      return [
        ...data.params.map(({ type }, at) => of(type, params[at], false)),
        of(data.returns, written, data.hasBody, [
          ...needsTermination(db, def, data, written),
          ...needsOfRefinedResult(db, def),
        ]),
      ];
    }
    case "struct":
    case "union":
    case "variant":
      return fieldTypes(db, def).map((ty, at, all) =>
        of(data.fields[at].type, ty, data.kind !== "struct" || at < all.length - 1),
      );
    case "const":
    case "static": {
      const ty = declaredType(db, def);
      const isShared = data.kind === "static" && data.hasBody && !data.mutable && !findAttr(data, "thread_local");
      return [of(data.type, ty, data.hasBody, isShared ? needsSync(db, def, ty) : [])];
    }
    case "typeAlias":
      return data.type ? [of(data.type, declaredType(db, def), false, needsOfAssociatedType(db, def))] : [];
    case "impl": {
      const self = declaredType(db, def);
      const implemented = data.negative ? undefined : implTraitRef(db, def);
      if (implemented === undefined || !data.trait) return [of(data.selfType, self, false)];
      return [of(data.selfType, self, false), [data.trait, needsOfImpl(db, def, implemented)]];
    }
    default:
      return [];
  }
}

/** What `main` or a test returns becomes an exit status. */
function needsTermination(db: Db, def: DefId, data: FnData, returns: TyId): Need[] {
  const crate = crateOf(def);
  const root = rootModule(crate);
  const isMain =
    data.name === "main" &&
    parentOf(db, def) === root &&
    isOneOf(db.crate(crate).target?.kind ?? "lib", "bin", "build-script") &&
    !findAttr(itemData(db, root), "no_main");
  const trait = returns !== UNIT && (isMain || findAttr(data, "test")) ? langItem(db, crate, "termination") : undefined;
  return trait === undefined ? [] : [{ predicate: traitRef(db, trait, [returns]), reason: { kind: "exit" } }];
}

function needsSync(db: Db, def: DefId, ty: TyId): Need[] {
  const sync = langItem(db, crateOf(def), "sync");
  return sync === undefined ? [] : [{ predicate: traitRef(db, sync, [ty]), reason: { kind: "static" } }];
}

/** The supertraits, and the trait's own where clauses. */
function needsOfImpl(db: Db, impl: DefId, implemented: TyId): Need[] {
  const { def: trait, args } = rawTy(implemented);
  return [
    ...needsOfItem(trait, args, superPredicates(db, trait)),
    ...needsOfType(db, impl, implemented, new Set([args[0]])),
  ];
}

/** The trait's item that an impl's item stands for, with the arguments that it has there. */
function declarationBehind(db: Db, def: DefId, namespace: "type" | "value"): ItemRef | undefined {
  const impl = genericParent(db, def);
  const implemented = impl === undefined ? undefined : implTraitRef(db, impl);
  if (implemented === undefined) return undefined;
  const declared = memberNamed(db, rawTy(implemented).def, itemData(db, def).name, namespace);
  const { identity, parentCount } = genericsOf(db, def);
  const args = [...rawTy(implemented).args, ...identity.slice(parentCount)];
  return declared !== undefined && genericsOf(db, declared).params.length === args.length
    ? { def: declared, args }
    : undefined;
}

/** The bounds that the trait puts on `placeholder`, asked of the `value` that the impl gives it. */
function needsOfValue({ def, args }: ItemRef, bounds: readonly Predicate[], placeholder: TyId, value: TyId): Need[] {
  const withValue = (ty: TyId): TyId => (ty === placeholder ? value : mapChildren(ty, withValue));
  return needsOfItem(def, args, bounds).map(({ predicate, reason }) => ({ predicate: withValue(predicate), reason }));
}

/** `u8: Show` for `type Item = u8;`, where the trait says `type Item: Show;`. */
function needsOfAssociatedType(db: Db, def: DefId): Need[] {
  const declared = declarationBehind(db, def, "type");
  const data = declared && itemData(db, declared.def);
  if (!declared || data?.kind !== "typeAlias") return [];
  const [projection, value] = [projectionTy(db, declared.def, declared.args), declaredType(db, def)];
  return [
    ...needsOfValue(declared, associatedTypeBounds(db, declared.def), projection, value),
    ...(relaxesSized(data.bounds) ? [] : needsSize(db, def, value)),
  ];
}

/** An impl's `async fn` must be `Send` where its trait says `-> impl Future + Send`. */
function needsOfRefinedResult(db: Db, def: DefId): Need[] {
  const declared = declarationBehind(db, def, "value");
  const promised = declared && signatureOf(db, declared.def);
  if (!declared || !promised || rawTy(promised.returns).kind !== "opaque") return [];
  const isOwnTrait = (bound: Predicate): boolean =>
    rawTy(bound).kind === "traitRef" && subjectOf(bound) === promised.returns;
  const bounds = promised.opaqueBounds[rawTy(promised.returns).index].filter(isOwnTrait);
  const isPlain = (bound: Predicate): boolean =>
    rawTy(bound)
      .args.slice(1)
      .every((arg) => !has(arg, Has.opaque));
  return needsOfValue(
    declared,
    bounds.filter(isPlain),
    substitute(promised.returns, declared.args),
    signatureOf(db, def).returns,
  );
}

export interface DeriveFault {
  /** Absent if the fault is in the impl itself: a supertrait is missing. */
  readonly field?: FieldRef & { readonly owner: DefId };
  readonly reason: Reason;
  readonly failure: Failure;
}

/** For the impl that a built-in derive gives. Its methods, which analysis does without, use the trait on each field. */
export function unmetInDerive(db: Db, impl: DefId): DeriveFault[] {
  const implemented = implTraitRef(db, impl);
  const self = rawTy(declaredType(db, impl));
  if (implemented === undefined || self.kind !== "adt") return [];
  const scope = scopeOf(db, impl);
  for (const { predicate, reason } of needsOfImpl(db, impl, implemented)) {
    const failure = failureOf(db, scope, predicate);
    if (failure) return [{ reason, failure }];
  }

  const { def: trait, args: traitArgs } = rawTy(implemented);
  const { name } = itemData(db, trait);
  const { kind } = itemData(db, self.def);
  // The default variant of an enum has no fields, and the fields of a `Copy` type have a check of their own.
  if (kind === "union" || !USES_FIELDS.includes(name) || (name === "Default" && kind === "enum")) return [];
  return (kind === "enum" ? membersOf(db, self.def).ids : [self.def]).flatMap((owner) =>
    fieldTypes(db, owner).flatMap((declared, index): DeriveFault | [] => {
      const ty = substitute(declared, self.args);
      const failure = failureOf(
        db,
        scope,
        traitRef(
          db,
          trait,
          traitArgs.map(() => ty),
        ),
      );
      return failure ? { field: { owner, index }, reason: { kind: "derive" }, failure } : [];
    }),
  );
}

const USES_FIELDS = ["Clone", "Debug", "Default", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd"];

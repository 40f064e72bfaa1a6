/** What the layers above ask about types outside inference. `UNKNOWN` in a question matches anything. */
import type { Db } from "../inputs/db";
import { itemData, langItem, parentOf } from "../names";
import { type DefId, crateOf } from "../names/model/ids";
import type { Scope } from "../names/model/scopes";
import type { ConstRef, Path, TypeRef } from "../names/model/type-ref";
import { inferBody } from "./infer/body";
import { coercionSteps } from "./infer/coercion";
import { addInherentCandidates, traitCandidates } from "./lookup/sources";
import * as unseen from "./lookup/unseen";
import { Autoderef, langOf } from "./lookup/autoderef";
import { resolveRecordPath, resolveValuePath } from "./lookup/value-paths";
import { UNKNOWN, hasUnknown, projectionTy, subjectOf, substitute, traitRef, withDynSelf } from "./model/build";
import type { CallSignature, ItemRef } from "./model/inference-result";
import { type Predicate, type TyId, rawTy } from "./model/ty";
import { lowerConst } from "./signatures/constants";
import { signatureOf } from "./signatures/declarations";
import { genericsOf } from "./signatures/generics";
import { lowerPath, lowerTypeRef } from "./signatures/lower";
import { intrinsicBounds, predicatesOf } from "./signatures/predicates";
import { findAssociatedType, memberNamed, resolveTrait, traitOfItem } from "./signatures/traits";
import { builtinSignature } from "./solver/builtin";
import { bySpecificity, isNegative } from "./solver/candidates";
import { assumptionsOf, withTable } from "./solver/environment";
import type { Certainty } from "./solver/goals";
import { implsFor, matchImplHeader, requireImplClauses } from "./solver/impls";
import type { InferenceTable } from "./solver/table";
import { isOpenVariable } from "./solver/unifier";

/** Not normalised. `_` and omitted arguments without a default become `UNKNOWN`. */
export function lowerType(db: Db, scope: Scope, type: TypeRef): TyId {
  return lowerTypeRef({ db, scope }, type);
}

export function lowerTypePath(db: Db, scope: Scope, path: Path): TyId {
  return lowerPath({ db, scope }, path, "default");
}

export function lowerConstant(db: Db, scope: Scope, constant: ConstRef, expected: TyId): TyId {
  return lowerConst({ db, scope }, constant, expected);
}

function settled(table: InferenceTable, ty: TyId): TyId {
  table.settle();
  return table.finish(ty);
}

export function normalize(db: Db, scope: Scope, ty: TyId): TyId {
  return withTable(db, scope, (table) => settled(table, table.normalize(ty)));
}

/** The associated item or variant that the last segment of a path names. */
export function resolveAssociatedPath(
  db: Db,
  scope: Scope,
  path: Path,
  namespace: "type" | "value",
): ItemRef | undefined {
  if (namespace === "type") {
    const { kind, def, args } = rawTy(lowerTypePath(db, scope, path));
    if (kind === "projection" && itemData(db, def).name === path.segments.at(-1)?.name) return { def, args };
    const trait = resolveTrait(db, scope, { ...path, segments: path.segments.slice(0, -1) });
    const declared = trait === undefined ? undefined : findAssociatedType(db, trait, path.segments.at(-1)?.name ?? "");
    if (declared !== undefined) return { def: declared, args: genericsOf(db, declared).params.map(() => UNKNOWN) };
  }
  return withTable(db, scope, (table) => {
    const resolve = namespace === "type" ? resolveRecordPath : resolveValuePath;
    const resolved = resolve(table, { db, scope, fresh: () => table.fresh() }, path);
    if (resolved.kind !== "item") return undefined;
    const { def, args } = resolved.item;
    if (namespace === "type" && itemData(db, def).kind !== "variant") return undefined;
    return { def, args: args.map((arg) => settled(table, arg)) };
  });
}

/** From a trait's item to that of the impl which is chosen. Gives `item` itself where no one impl has its own. */
export function resolveImplItem(db: Db, scope: Scope, item: ItemRef): ItemRef {
  const impl = chosenImpl(db, scope, item);
  const trait = traitOfItem(db, item.def);
  if (!impl || trait === undefined) return item;
  const data = itemData(db, item.def);
  const def = memberNamed(db, impl.def, data.name, data.kind === "typeAlias" ? "type" : "value");
  const ownArgs = item.args.slice(genericsOf(db, trait).params.length);
  return def === undefined ? item : { def, args: [...impl.args, ...ownArgs] };
}

/** The one impl that a use of a trait's item goes to, if there is one. */
export function chosenImpl(db: Db, scope: Scope, item: ItemRef): ItemRef | undefined {
  const trait = traitOfItem(db, item.def);
  if (trait === undefined) return undefined;
  const count = genericsOf(db, trait).params.length;
  return withTable(db, scope, (table) => {
    const goal = table.normalize(
      traitRef(
        db,
        trait,
        item.args.slice(0, count).map((arg) => revealed(db, arg)),
      ),
    );
    const self = table.shallow(rawTy(goal).args[0] ?? UNKNOWN);
    if (self === UNKNOWN || isOpenVariable(self) || isAssumed(table, goal)) return undefined;
    const match = (impl: DefId): TyId[] | undefined => {
      let args: TyId[] | undefined;
      const setUp = (): boolean =>
        (args = matchImplHeader(table, impl, goal)) !== undefined && requireImplClauses(table, impl, args);
      return table.probe(() => (table.prove(setUp) === "no" ? undefined : args?.map(table.finish)));
    };
    const impls = bySpecificity(table, implsFor(table, goal)).filter((impl) => !isNegative(table, impl) && match(impl));
    if (impls.length === 0 || (impls.length > 1 && hasUnknown(goal))) return undefined;
    return { def: impls[0], args: match(impls[0]) ?? [] };
  });
}

/** The type behind an `impl Trait` that a function of the workspace returns. A library's would need its source. */
function revealed(db: Db, ty: TyId): TyId {
  const { kind, def, index, args } = rawTy(ty);
  if (kind !== "opaque" || db.crate(crateOf(def)).readOnly || traitOfItem(db, def) !== undefined) return ty;
  const hidden = inferBody(db, def).hiddenTypes[index] ?? UNKNOWN;
  return hasUnknown(hidden) ? ty : substitute(hidden, args);
}

/** Whether a where clause or the type's own bounds say so, in which case no impl is chosen here. */
function isAssumed(table: InferenceTable, goal: Predicate): boolean {
  const bounds = [...assumptionsOf(table.db, table.environment), ...intrinsicBounds(table.db, subjectOf(goal))];
  return bounds.includes(goal);
}

export function holds(db: Db, scope: Scope, predicate: Predicate): Certainty {
  return withTable(db, scope, (table) => table.prove(() => (table.require(table.normalizePredicate(predicate)), true)));
}

/** Arguments of the trait that are left out may be anything. */
export function implementsTrait(db: Db, scope: Scope, ty: TyId, trait: DefId, args: readonly TyId[] = []): boolean {
  if (ty === UNKNOWN) return false;
  return withTable(db, scope, (table) => {
    return table.evaluate(table.normalize(traitRef(db, trait, table.freshArgs(trait, [ty, ...args])))) !== "no";
  });
}

/** Whether a failed macro or an unresolved name could hide an impl for this type. */
export function mayHaveUnseenImpls(db: Db, scope: Scope, ty: TyId): boolean {
  return withTable(db, scope, (table) => unseen.mayHaveUnseenImpls(table, ty, scope));
}

/** Whether one of the types, or a trait in scope, declares an item of that name, whether or not it applies. */
export function isItemNameKnown(db: Db, scope: Scope, types: readonly TyId[], name: string): boolean {
  return withTable(db, scope, (table) => {
    const candidates = traitCandidates(db, scope, name);
    for (const ty of types) addInherentCandidates(table, ty, name, candidates);
    return candidates.length > 0;
  });
}

export function isCopy(db: Db, scope: Scope, ty: TyId): boolean {
  const copy = langItem(db, crateOf(scope.module), "copy");
  return copy !== undefined && implementsTrait(db, scope, ty, copy);
}

/** Undefined when `ty` does not implement the trait. */
export function associatedTypeOf(db: Db, scope: Scope, ty: TyId, assocType: DefId): TyId | undefined {
  if (ty === UNKNOWN) return undefined;
  return withTable(db, scope, (table) => {
    const { certainty, result } = table.ask(
      projectionTy(db, assocType, table.freshArgs(assocType, [table.normalize(ty)])),
    );
    return certainty === "no" ? undefined : table.finish(result ?? UNKNOWN);
  });
}

function throughLangMethod(db: Db, scope: Scope, ty: TyId, langName: string, assocName: string): TyId | undefined {
  const method = langItem(db, crateOf(scope.module), langName);
  const trait = method === undefined ? undefined : parentOf(db, method);
  const assoc = trait === undefined ? undefined : memberNamed(db, trait, assocName, "type");
  return assoc === undefined ? undefined : associatedTypeOf(db, scope, ty, assoc);
}

/** What `.await` gives. */
export function futureOutput(db: Db, scope: Scope, ty: TyId): TyId | undefined {
  return throughLangMethod(db, scope, ty, "into_future", "Output");
}

/** What `for` gives. */
export function iteratorItem(db: Db, scope: Scope, ty: TyId): TyId | undefined {
  return throughLangMethod(db, scope, ty, "into_iter", "Item");
}

/** Of anything that can be called, through references and smart pointers. */
export function callSignature(db: Db, scope: Scope, ty: TyId): CallSignature | undefined {
  return withTable(db, scope, (table) => {
    const output = langOf(table, "fn_once_output");
    for (const step of new Autoderef(table, table.normalize(ty)).all()) {
      let signature: CallSignature | undefined = builtinSignature(table, step);
      if (!signature && output !== undefined && step !== UNKNOWN) {
        const tuple = table.fresh();
        const { result } = table.ask(projectionTy(db, output, [step, tuple]));
        const { kind, args } = rawTy(table.shallow(tuple));
        if (result !== undefined && kind === "tuple") signature = { params: args, returns: result };
      }
      if (signature)
        return { params: signature.params.map((it) => settled(table, it)), returns: settled(table, signature.returns) };
    }
    return undefined;
  });
}

export function couldUnify(db: Db, scope: Scope, a: TyId, b: TyId): boolean {
  return a === b || withTable(db, scope, (table) => table.unify(table.normalize(a), table.normalize(b)));
}

export function couldCoerce(db: Db, scope: Scope, from: TyId, to: TyId): boolean {
  return withTable(db, scope, (table) => {
    const coerces = (): boolean =>
      coercionSteps(table, table.normalize(from), table.normalize(to), () => false) !== undefined;
    return table.prove(coerces) !== "no";
  });
}

/** The bounds that are declared for a parameter, trait object, opaque type or projection. */
export function boundsOf(db: Db, scope: Scope, ty: TyId): readonly Predicate[] {
  const { kind, def, index, args } = rawTy(ty);
  let bounds: readonly Predicate[];
  if (kind === "dyn") bounds = args.map((bound) => withDynSelf(bound, ty));
  else if (kind === "opaque")
    bounds = (signatureOf(db, def).opaqueBounds[index] ?? []).map((it) => substitute(it, args));
  else {
    const owner = scope.owner ?? (kind === "param" ? def : undefined);
    bounds = [...(owner === undefined ? [] : predicatesOf(db, owner)), ...intrinsicBounds(db, ty)];
  }
  return bounds.filter((bound) => bound !== UNKNOWN && subjectOf(bound) === ty);
}

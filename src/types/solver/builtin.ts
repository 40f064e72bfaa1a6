/** The impls that the compiler supplies, recognised by the `#[lang]` attribute of their trait. */
import type { Db } from "../../inputs/db";
import { itemData, langItem } from "../../names";
import { type DefId, crateOf } from "../../names/model/ids";
import { UNIT, UNKNOWN, USIZE, adtTy, substitute, traitRef, tupleTy } from "../model/build";
import { CLOSURE_KINDS, type CallSignature } from "../model/inference-result";
import { type Predicate, type TyId, rawTy } from "../model/ty";
import { discriminantType, signatureOf } from "../signatures/declarations";
import { superPredicates } from "../signatures/predicates";
import { kindOfCallTrait, langNameOf } from "../signatures/traits";
import { callResult } from "./call-results";
import type { Candidate } from "./candidates";
import { contentsOf, openedKindOf } from "./contents";
import { isSized, isUnsizedTail, tailOf } from "./sized";
import type { InferenceTable } from "./table";
import { isOpenVariable, isVariable } from "./unifier";
import { unsize } from "./unsize";

export interface BuiltinSignature extends CallSignature {
  readonly qualifiers: string;
}

/** The normalised signature of a function item, function pointer or closure. */
export function builtinSignature(table: InferenceTable, ty: TyId): BuiltinSignature | undefined {
  const { kind, def, args, text } = rawTy(ty);
  if (kind === "closure") return builtinSignature(table, args[0]);
  if (kind === "fnPointer") return { params: args.slice(0, -1), returns: args[args.length - 1], qualifiers: text };
  if (kind !== "fnDef") return undefined;
  const { params, qualifiers } = signatureOf(table.db, def);
  return {
    params: params.map((param) => table.instantiateDeclared(param, args)),
    returns: callResult(table, def, args),
    qualifiers,
  };
}

function isCallable(ty: TyId): boolean {
  const { kind } = rawTy(ty);
  return kind === "closure" || kind === "fnPointer" || kind === "fnDef";
}

/** The compiler's own impl for a goal such as `(A, B): Clone`. Undefined if it has none, and written impls decide. */
export function builtinCandidate(
  table: InferenceTable,
  goal: Predicate,
  projection: TyId | undefined,
): Candidate | undefined {
  const { db } = table;
  const { def: trait, args } = rawTy(goal);
  const self = table.shallow(args[0]);
  const node = rawTy(self);
  const requireAll = (predicates: readonly Predicate[]): true => {
    for (const predicate of predicates) table.require(predicate);
    return true;
  };

  switch (langNameOf(db, trait)) {
    case "sized":
      return () => isSized(table, self);
    case "meta_sized":
    case "pointee_sized":
    case "destruct":
      return () => true;
    case "copy":
    case "clone":
      if (node.kind === "tuple") return () => requireAll(node.args.map((element) => traitRef(db, trait, [element])));
      if (node.kind === "closure") return () => requireAll(contentsOf(self).map((held) => traitRef(db, trait, [held])));
      return isCallable(self) || isVariable(self) ? () => true : undefined;
    case "structural_peq":
      // `derive(PartialEq)` writes this impl too, which we leave out.
      return node.kind === "adt" ? () => true : undefined;
    case "tuple_trait":
      return () => node.kind === "tuple";
    case "fn_ptr_trait":
      return () => node.kind === "fnPointer";
    case "unsize":
      return () => isOpenVariable(table.shallow(args[1])) || unsize(table, self, args[1]);
    case "discriminant_kind":
      return () => projection === undefined || (node.kind === "adt" ? discriminantType(db, node.def) : projection);
    case "pointee_trait":
      return () => projection === undefined || metadataOf(table, self, projection);
    case "future_trait":
      return node.kind === "asyncBlock" ? () => projection === undefined || node.args[0] : undefined;
    case "fn":
    case "fn_mut":
    case "fn_once":
      if (!isCallable(self)) return undefined;
      return () => {
        if (!hasKindFor(db, self, trait)) return false;
        const returns = matchCall(table, self, args[1]);
        return returns !== undefined && (projection === undefined || returns);
      };
    case "async_fn":
    case "async_fn_mut":
    case "async_fn_once":
      return isCallable(self)
        ? () => hasKindFor(db, self, trait) && matchAsyncCall(table, goal, projection)
        : undefined;
  }

  const data = itemData(db, trait);
  if (data.kind !== "trait" || !data.alias) return undefined;
  const parts = superPredicates(db, trait).filter((part) => part !== UNKNOWN);
  return () => requireAll(parts.map((part) => table.normalizePredicate(substitute(part, args))));
}

/** Whether a closure may be called in the way that one of the `Fn` traits does. */
export function hasKindFor(db: Db, callee: TyId, trait: DefId): boolean {
  const [own, asked] = [openedKindOf(callee), kindOfCallTrait(db, trait)];
  return own === undefined || asked === undefined || CLOSURE_KINDS.indexOf(own) <= CLOSURE_KINDS.indexOf(asked);
}

function matchCall(table: InferenceTable, callee: TyId, argumentTuple: TyId): TyId | undefined {
  const signature = builtinSignature(table, callee);
  if (!signature || signature.qualifiers !== "") return undefined;
  return table.unify(tupleTy(signature.params), argumentTuple) ? signature.returns : undefined;
}

function matchAsyncCall(table: InferenceTable, goal: Predicate, projection: TyId | undefined): TyId | boolean {
  const { db } = table;
  const { def: trait, args } = rawTy(goal);
  const future = matchCall(table, table.shallow(args[0]), args[1]);
  const futureTrait = langItem(db, crateOf(trait), "future_trait");
  const output = langItem(db, crateOf(trait), "future_output");
  if (future === undefined || futureTrait === undefined || output === undefined) return false;
  table.require(traitRef(db, futureTrait, [future]));
  if (projection === undefined) return true;
  return itemData(db, rawTy(projection).def).name === "Output" ? table.project(output, [future]) : future;
}

function metadataOf(table: InferenceTable, ty: TyId, projection: TyId): TyId {
  const tail = tailOf(table, ty);
  if (isSized(table, tail)) return UNIT;
  if (!isUnsizedTail(tail)) return projection;
  if (rawTy(tail).kind !== "dyn") return USIZE;
  const metadata = langItem(table.db, crateOf(rawTy(projection).def), "dyn_metadata");
  return metadata === undefined ? UNKNOWN : adtTy(table.db, metadata, [tail]);
}

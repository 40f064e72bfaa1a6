/** The result of calling a function, which for a trait's `-> impl Trait` depends on the impl. */
import { isOneOf } from "../../base/tags";
import type { DefId } from "../../names/model/ids";
import { itemData } from "../../names";
import { traitRef } from "../model/build";
import type { ItemRef } from "../model/inference-result";
import { type TyId, rawTy } from "../model/ty";
import { type Signature, signatureOf } from "../signatures/declarations";
import { genericsOf } from "../signatures/generics";
import { memberNamed, traitOfItem } from "../signatures/traits";
import { implsFor, matchImplHeader, requireImplClauses } from "./impls";
import type { InferenceTable } from "./table";
import { isOpenVariable } from "./unifier";

export function callResult(table: InferenceTable, def: DefId, args: readonly TyId[]): TyId {
  const { returns, opaqueBounds } = signatureOf(table.db, def);
  const refined = opaqueBounds.length > 0 ? refinedResult(table, def, args) : undefined;
  return refined ?? table.instantiateDeclared(returns, args);
}

/** An impl may say `-> Vec<u8>` where its trait says `-> impl IntoIterator`, and a caller who knows it sees that. */
function refinedResult(table: InferenceTable, def: DefId, args: readonly TyId[]): TyId | undefined {
  const { db } = table;
  const method = implMethodOf(table, def, args, (own) => promisesMore(signatureOf(db, own), signatureOf(db, def)));
  return method && table.instantiateDeclared(signatureOf(db, method.def).returns, method.args);
}

/** The function of the one impl that fits a use of a trait's function. It binds nothing unless that `isWanted`. */
export function implMethodOf(
  table: InferenceTable,
  def: DefId,
  args: readonly TyId[],
  isWanted: (method: DefId) => boolean = () => true,
): ItemRef | undefined {
  const { db } = table;
  const trait = traitOfItem(db, def);
  if (trait === undefined) return undefined;
  const self = table.shallow(args[0]);
  if (isOpenVariable(self) || isOneOf(rawTy(self).kind, "unknown", "param", "projection", "opaque")) return undefined;

  const count = genericsOf(db, trait).params.length;
  const goal = traitRef(db, trait, args.slice(0, count));
  const apply = (impl: DefId): TyId[] | undefined => {
    const implArgs = matchImplHeader(table, impl, goal);
    return implArgs && requireImplClauses(table, impl, implArgs) ? implArgs : undefined;
  };
  const fits = (impl: DefId): boolean => table.probe(() => table.prove(() => apply(impl) !== undefined)) !== "no";
  const impls = implsFor(table, goal).filter(fits);
  const method = impls.length === 1 ? memberNamed(db, impls[0], itemData(db, def).name, "value") : undefined;
  if (method === undefined || itemData(db, method).kind !== "fn" || !isWanted(method)) return undefined;
  const implArgs = apply(impls[0]);
  return implArgs && { def: method, args: [...implArgs, ...args.slice(count)] };
}

function promisesMore(own: Signature, declared: Signature): boolean {
  const promised = new Set(boundNames(declared));
  return own.opaqueBounds.length < declared.opaqueBounds.length || boundNames(own).some((it) => !promised.has(it));
}

/** `Iterator` and `Item`, for `-> impl Iterator<Item = u8>`. */
function boundNames({ opaqueBounds }: Signature): DefId[] {
  return opaqueBounds.flat().map((bound) => {
    const { kind, def, args } = rawTy(bound);
    return kind === "equals" ? rawTy(args[0]).def : def;
  });
}

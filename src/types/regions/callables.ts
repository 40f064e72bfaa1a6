/** The signatures of functions, function pointers and closures, with regions. */
import { getOrAdd } from "../../base/collections";
import { oncePer } from "../../base/once";
import { isKind } from "../../base/tags";
import { rawTy } from "../model/ty";
import { lifetimesOf, regionSignature } from "./declarations";
import { type Arguments, NONE, type Region, type RegionTy, newBoundRegion, rebuilt, regionsIn, tupleOf } from "./model";
import { instantiate } from "./normalize";
import { proveClausesOf } from "./prove";
import { equate, opened } from "./relate";
import { PLACEHOLDER, type RegionTable } from "./table";

const resultsIn = oncePer((_: RegionTable) => new Map<string, RegionTy>());

export function isCallable({ ty }: RegionTy): boolean {
  return isKind(rawTy(ty), "closure", "fnPointer", "fnDef");
}

/** The arguments for one use of a function item, whose own lifetimes are chosen now. */
export function argumentsForCall(table: RegionTable, item: RegionTy): Arguments {
  const own = lifetimesOf(table.db, rawTy(item.ty).def).length - item.regions.length;
  return { regions: [...item.regions, ...table.freshRegions(own)], args: item.args };
}

/** The parameters and then the result, for one call. It must not be waiting. */
export function signatureForCall(table: RegionTable, callee: RegionTy, given?: Arguments): readonly RegionTy[] {
  const { kind, def } = rawTy(callee.ty);
  if (kind !== "fnDef") return opened(table, kind === "closure" ? callee.args[0] : callee, false);
  const args = given ?? argumentsForCall(table, callee);
  const { params, returns } = regionSignature(table.db, def);
  // The clauses go first, since they may give a closure the signature that the result depends on.
  proveClausesOf(table, def, args);
  return [...params, returns].map((type) => instantiate(table, type, args));
}

/** `<callee as FnOnce<argumentTuple>>::Output`. */
export function callResultOf(table: RegionTable, callee: RegionTy, argumentTuple: RegionTy): RegionTy {
  return getOrAdd(resultsIn(table), table.identityOf({ regions: NONE, args: [callee, argumentTuple] }), () => {
    const signature = signatureForCall(table, callee);
    equate(table, tupleOf(signature.slice(0, -1)), argumentTuple);
    return signature[signature.length - 1];
  });
}

/**
 * A closure takes its signature from the first bound that asks for one. Given `F: for<'a> Fn(&'a str) -> &'a str`, it
 * has to serve for every `'a`, so the placeholders are bound again.
 */
export function expectSignature(
  table: RegionTable,
  callee: RegionTy,
  argumentTuple: RegionTy,
  result: RegionTy | undefined,
): void {
  const signature = rawTy(callee.ty).kind === "closure" ? callee.args[0] : undefined;
  const erasedParts = signature?.waiting ? rawTy(signature.ty).args : undefined;
  if (!signature || erasedParts?.length !== argumentTuple.args.length + 1) return;
  // A closure that another closure returns may be called here before its own bound is seen.
  const isHigherRanked = regionsIn(argumentTuple).some((region) => table.homes[region] === PLACEHOLDER);
  if (table.unmade.has(signature) && !isHigherRanked) return;
  const bound = new Map<Region, Region>();
  const rebind = (type: RegionTy): RegionTy => {
    if (!type.hasRegions || type.waiting || isKind(rawTy(type.ty), "closure", "asyncBlock")) return type;
    const regions = type.regions.map((region) =>
      table.homes[region] === PLACEHOLDER ? getOrAdd(bound, region, newBoundRegion) : region,
    );
    return rebuilt(type, regions, type.args.map(rebind));
  };
  table.shape(signature, () => {
    const args = [...argumentTuple.args, result ?? table.fresh(erasedParts[erasedParts.length - 1])].map(rebind);
    return { args, binder: [...bound.values()] };
  });
}

/** What can be told about lifetimes, which types do not record, from the way that signatures are written. */
import type { Db } from "../../inputs/db";
import { type DefId, type TypeRef, crateOf, itemData } from "../../names";
import { defineQuery } from "../../query";
import { type TyId, signatureOf, someType, tyData } from "../../types";

function hasLifetimeParams(db: Db, def: DefId): boolean {
  const data = itemData(db, def);
  return "generics" in data && data.generics.params.some((param) => param.kind === "lifetime");
}

export function canHoldLoan(db: Db, ty: TyId): boolean {
  const data = tyData(ty);
  const { kind, args } = data;
  if (kind === "ref" || kind === "closure" || kind === "asyncBlock" || kind === "opaque") return true;
  if (kind === "fnDef" || kind === "fnPointer") return false;
  return (kind === "adt" && hasLifetimeParams(db, data.def)) || args.some((arg) => canHoldLoan(db, arg));
}

/** Where a call can leave the loans of one argument. */
export interface ParamFlow {
  /** The result may keep the argument, a reference, itself. */
  readonly outer: boolean;
  /** The result may keep the references inside the argument. */
  readonly inner: boolean;
  /** The `&mut` arguments that it may be stored behind. */
  readonly storedIn: readonly number[];
}

const ELIDED = "'_";

/** The lifetimes that a type names, and `Self`, which may stand for some. */
function lifetimesIn(node: unknown, found = new Set<string>()): Set<string> {
  if (typeof node !== "object" || node === null) return found;
  const { kind, name, lifetime } = node as { kind?: string; name?: string; lifetime?: string };
  if (kind === "fnPointer" || ("parenthesized" in node && node.parenthesized)) return found;
  if (kind === "reference") found.add(lifetime ?? ELIDED);
  if (name !== undefined && (kind === "lifetime" || name === "Self")) found.add(name);
  for (const child of Object.values(node)) lifetimesIn(child, found);
  return found;
}

function paramsIn(ty: TyId): TyId[] {
  return tyData(ty).kind === "param" ? [ty] : tyData(ty).args.flatMap(paramsIn);
}

export const paramFlows = defineQuery("paramFlows", {
  compute(db: Db, fn: DefId): readonly ParamFlow[] {
    const data = itemData(db, fn);
    if (data.kind !== "fn") return [];
    const { params, written } = signatureOf(db, fn);
    const returned = lifetimesIn(data.returns);
    const isOpaque = someType(written, (part) => tyData(part).kind === "opaque");
    const keepsAll = data.async || (isOpaque && db.crate(crateOf(fn)).edition >= 2024);
    const hidesLifetime = returned.size === 0 && !isOpaque && canHoldLoan(db, written);
    const isElided = returned.has(ELIDED) || hidesLifetime;
    const borrowsSelf = data.hasSelf && lifetimesIn(data.params[0].type).has(ELIDED);
    const isNamed = (name: string | undefined): name is string =>
      name !== undefined && name !== ELIDED && name !== "'static";
    const isOwnLifetime = (name: string): boolean => data.generics.params.some((param) => param.name === name);
    // `Self` stands for the lifetimes of its impl.
    const isReturned = (name: string): boolean => returned.has(name) || (returned.has("Self") && !isOwnLifetime(name));
    const isGeneric = isOpaque || paramsIn(written).length > 0;

    return data.params.map(({ type }, at): ParamFlow => {
      const named = [...lifetimesIn(type)].filter(isNamed);
      const isSource = isElided && (!borrowsSelf || at === 0);
      const lifetime = type.kind === "reference" ? type.lifetime : undefined;
      const shares = named.some(isReturned) || (isGeneric && paramsIn(params[at]).length > 0);
      const inner = keepsAll || isSource || shares || (data.hasSelf && at === 0 && [...returned].some(isNamed));
      const outer =
        type.kind !== "reference" ? inner : keepsAll || (isNamed(lifetime) ? isReturned(lifetime) : isSource);

      const canStore = (target: TypeRef, other: number): boolean => {
        if (other === at || target.kind !== "reference" || !target.mutable) return false;
        if (type.kind !== "reference" && paramsIn(params[at]).some((param) => paramsIn(params[other]).includes(param)))
          return true;
        const held = lifetimesIn(target.pointee);
        return named.some((name) => name !== "Self" && (held.has(name) || (held.has("Self") && !isOwnLifetime(name))));
      };
      return {
        outer,
        inner,
        storedIn: data.params.flatMap((each, other) => (canStore(each.type, other) ? [other] : [])),
      };
    });
  },
});

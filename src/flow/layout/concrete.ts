/** Turns the types of generic code into those of one instance of it. */
import type { Db } from "../../inputs/db";
import { type DefId, itemData, moduleOf } from "../../names";
import {
  Has,
  type Ty,
  type TyId,
  genericsOf,
  has,
  inferBody,
  mapChildren,
  normalize,
  refTy,
  signatureOf,
  someType,
  substitute,
  tupleTy,
  tyData,
  withArgs,
} from "../../types";
import { capturesOf } from "../graph";

type ClosureTy = Extract<Ty, { kind: "closure" }>;

const MAX_REVEALS = 16;

/**
 * Applies the generic arguments of `owner`, and replaces each `impl Trait` by what it stands for. A closure's type
 * does not hold the arguments of its function, so it gets them here as a second argument.
 */
export function concreteType(db: Db, owner: DefId, args: readonly TyId[], ty: TyId): TyId {
  const scope = { module: moduleOf(db, owner) };
  let result = instantiate(ty, owner, args);
  for (let round = 0; round < MAX_REVEALS && has(result, Has.projection | Has.opaque); round++) {
    const next = normalize(db, scope, reveal(db, result));
    if (next === result) break;
    result = next;
  }
  return result;
}

function instantiate(ty: TyId, owner: DefId, args: readonly TyId[]): TyId {
  if (args.length === 0) return ty;
  const data = tyData(ty);
  if (data.kind === "param") return substitute(ty, args);
  if (data.kind !== "closure" || data.def !== owner || data.args.length > 1)
    return mapChildren(ty, (part) => instantiate(part, owner, args));
  return withArgs(ty, [instantiate(data.args[0], owner, args), tupleTy(args)]);
}

function reveal(db: Db, ty: TyId): TyId {
  if (!has(ty, Has.opaque)) return ty;
  const inner = mapChildren(ty, (part) => reveal(db, part));
  const opaque = tyData(inner);
  if (opaque.kind !== "opaque") return inner;
  const { def, index, args } = opaque;
  const data = itemData(db, def);
  if (data.kind !== "fn" || !data.hasBody) return inner;
  const find = (declared: TyId, actual: TyId | undefined): TyId | undefined => {
    const node = tyData(declared);
    if (actual === undefined || (node.kind === "opaque" && node.def === def && node.index === index)) return actual;
    return node.args.map((part, at) => find(part, tyData(actual).args[at])).find((found) => found !== undefined);
  };
  const hidden = find(signatureOf(db, def).written, inferBody(db, def).returns);
  return hidden === undefined || someType(hidden, (part) => part === ty) ? inner : instantiate(hidden, def, args);
}

/** The generic arguments of the function that a closure is written in. */
export function closureArgs(db: Db, { def, args }: ClosureTy): readonly TyId[] {
  return args.length > 1 ? tyData(args[1]).args : genericsOf(db, def).identity;
}

/** What the closure stores for each capture. */
export function capturedTypes(db: Db, closure: ClosureTy): TyId[] {
  const { def, index } = closure;
  return capturesOf(db, def, index).map(({ mode, ty }) => {
    const stored = mode === "value" ? ty : refTy(ty, mode !== "ref");
    return concreteType(db, def, closureArgs(db, closure), stored);
  });
}

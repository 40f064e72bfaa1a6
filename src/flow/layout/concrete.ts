/** Turns the types of generic code into those of one instance of it. */
import type { Db } from "../../inputs/db";
import { type DefId, type ExprId, itemData, moduleOf } from "../../names";
import {
  Has,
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
  withArgs,
} from "../../types";
import { rawTy } from "../../types/model/ty";
import { capturesOf } from "../graph";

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
  const { kind, def, args: parts } = rawTy(ty);
  if (kind === "param") return substitute(ty, args);
  if (kind !== "closure" || def !== owner || parts.length > 1)
    return mapChildren(ty, (part) => instantiate(part, owner, args));
  return withArgs(ty, [instantiate(parts[0], owner, args), tupleTy(args)]);
}

function reveal(db: Db, ty: TyId): TyId {
  if (!has(ty, Has.opaque)) return ty;
  const inner = mapChildren(ty, (part) => reveal(db, part));
  const { kind, def, index, args } = rawTy(inner);
  const data = kind === "opaque" ? itemData(db, def) : undefined;
  if (data?.kind !== "fn" || !data.hasBody) return inner;
  const find = (declared: TyId, actual: TyId | undefined): TyId | undefined => {
    const node = rawTy(declared);
    if (actual === undefined || (node.kind === "opaque" && node.def === def && node.index === index)) return actual;
    return node.args.map((part, at) => find(part, rawTy(actual).args[at])).find((found) => found !== undefined);
  };
  const hidden = find(signatureOf(db, def).written, inferBody(db, def).returns);
  return hidden === undefined || someType(hidden, (part) => part === ty) ? inner : instantiate(hidden, def, args);
}

/** The generic arguments of the function that a closure is written in. */
export function closureArgs(db: Db, closure: TyId): readonly TyId[] {
  const { def, args } = rawTy(closure);
  return args.length > 1 ? rawTy(args[1]).args : genericsOf(db, def).identity;
}

/** What the closure stores for each capture. */
export function capturedTypes(db: Db, closure: TyId): TyId[] {
  const { def, index } = rawTy(closure);
  return capturesOf(db, def, index as ExprId).map(({ mode, ty }) => {
    const stored = mode === "value" ? ty : refTy(ty, mode !== "ref");
    return concreteType(db, def, closureArgs(db, closure), stored);
  });
}

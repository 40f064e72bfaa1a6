/**
 * What closures, futures and `impl Trait` types hold, which decides their auto traits.
 *
 * Inference cannot know what a closure captures, so it takes it for `Send`, `Copy` and `Fn`. Once its body has a flow
 * graph the type can be *opened*: a closure gets its captures and its kind as two more arguments, and an async block
 * what it keeps across an `await`. The solver is exact about opened types.
 */
import type { Db } from "../../inputs/db";
import { itemData } from "../../names";
import type { ExprId } from "../../names/model/body";
import { type DefId, crateOf } from "../../names/model/ids";
import { defineQuery } from "../../query";
import { inferBody } from "../infer/body";
import { UNKNOWN, constTy, mapChildren, substitute, tupleTy } from "../model/build";
import type { ClosureKind } from "../model/inference-result";
import { Has, type TyId, has, internOfDef, rawTy, withArgs } from "../model/ty";
import { signatureOf } from "../signatures/declarations";
import { traitOfItem } from "../signatures/traits";
import { implMethodOf } from "./call-results";
import type { InferenceTable } from "./table";

/** In place of an async block's expression, for the future of an `async fn`. */
export const WHOLE_BODY = -1 as ExprId;

/** Opens every closure and async block in `ty` whose body has no error. */
export function opened(db: Db, ty: TyId, done = new Map<TyId, TyId>()): TyId {
  if (!has(ty, Has.closure | Has.asyncBlock)) return ty;
  let result = done.get(ty);
  if (result !== undefined) return result;
  // A closure may capture a pointer that it is later stored behind.
  done.set(ty, ty);
  result = mapChildren(ty, (child) => opened(db, child, done));
  const { kind, def, index, args } = rawTy(result);
  const held = (kind === "closure" || kind === "asyncBlock") && args.length === 1 && db.flow.heldTypes(db, ty);
  if (held) {
    const closureKind = kind === "closure" ? inferBody(db, def).closures.get(index as ExprId)?.kind : undefined;
    const contents = opened(db, tupleTy(held), done);
    result = withArgs(result, [args[0], contents, ...(closureKind ? [constTy(closureKind)] : [])]);
  }
  done.set(ty, result);
  return result;
}

/** In step with `heldTypes`. Empty for a type that is not opened. */
export function contentsOf(closureOrBlock: TyId): readonly TyId[] {
  const contents = rawTy(closureOrBlock).args[1];
  return contents === undefined ? [] : rawTy(contents).args;
}

export function openedKindOf(closure: TyId): ClosureKind | undefined {
  const { kind, args } = rawTy(closure);
  return kind === "closure" && args.length > 2 ? (rawTy(args[2]).text as ClosureKind) : undefined;
}

/** The key is a function and an index. A caller is checked again only if this changes, not at each edit of the body. */
const hiddenType = defineQuery("hiddenType", {
  compute(db: Db, key: string): TyId {
    const [def, index] = key.split(" ").map(Number) as [DefId, number];
    const { written, opaqueBounds } = signatureOf(db, def);
    const data = itemData(db, def);
    const isFuture = data.kind === "fn" && data.async === true && index === opaqueBounds.length - 1;
    if (isFuture) return opened(db, internOfDef(db, "asyncBlock", [written], def, WHOLE_BODY));
    const { hiddenTypes, isComplete } = inferBody(db, def);
    return isComplete ? opened(db, hiddenTypes[index] ?? UNKNOWN) : UNKNOWN;
  },
});

/**
 * The opened type behind an `impl Trait`, or `UNKNOWN` where it is out of sight, as in a library. Undefined if there is
 * none to look at: `T::run()` may return anything for a parameter `T`.
 */
export function typeBehind(table: InferenceTable, opaque: TyId): TyId | undefined {
  const { db } = table;
  const { def, index, args } = rawTy(opaque);
  const { params, returns } = signatureOf(db, def);
  const isWholeResult = rawTy(returns).kind === "opaque" && rawTy(returns).index === index;
  if (traitOfItem(db, def) !== undefined) {
    if (rawTy(table.shallow(args[0])).kind === "param") return undefined;
    const method = isWholeResult ? implMethodOf(table, def, args) : undefined;
    return method ? table.instantiateDeclared(signatureOf(db, method.def).returns, method.args) : UNKNOWN;
  }
  if (!db.crate(crateOf(def)).readOnly) return table.normalize(substitute(hiddenType(db, `${def} ${index}`), args));
  // Whatever its body does, the future of an `async fn` holds the arguments.
  const data = itemData(db, def);
  return isWholeResult && data.kind === "fn" && data.async ? table.instantiateDeclared(tupleTy(params), args) : UNKNOWN;
}

/** The bounds that a body relies on and that certainly do not hold. Only diagnostics ask, so completion never pays. */
import { isKind } from "../../base/tags";
import type { Db } from "../../inputs/db";
import { bodyWithMap, scopeOf, usesFeature } from "../../names";
import type { Body } from "../../names/model/body";
import { type DefId, crateOf } from "../../names/model/ids";
import { inferBody } from "../infer/body";
import { someType } from "../model/build";
import { type BodyNode, type InferenceResult, type Requirement, matchedType } from "../model/inference-result";
import { Has, type Predicate, type TyId, has, rawTy } from "../model/ty";
import { isAutoBound } from "../signatures/traits";
import { withTable } from "../solver/environment";
import { isSized } from "../solver/sized";
import { type Failure, failureOf, sizedClausesOf } from "./explain";
import { type Need, needsOfItem, needsOfType, needsSize } from "./well-formed";

export interface UnmetBound extends Pick<Requirement, "reason" | "at"> {
  readonly failure: Failure;
}

export function unmetBounds(db: Db, def: DefId): UnmetBound[] {
  const { body, map } = bodyWithMap(db, def);
  const types = inferBody(db, def);
  const { owner, module: outermost } = scopeOf(db, def);
  // Inside its function an `impl Trait` is its hidden type, which the solver does not know.
  const isOwnOpaque = (part: TyId): boolean => rawTy(part).kind === "opaque" && rawTy(part).def === def;
  const proved = new Set<Predicate>();
  const refute = (predicate: Predicate, at: BodyNode): Failure | undefined => {
    if (proved.has(predicate) || (has(predicate, Has.opaque) && someType(predicate, isOwnOpaque))) return undefined;
    const failure = failureOf(db, { module: "expr" in at ? map.exprs[at.expr].module : outermost, owner }, predicate);
    if (!failure) proved.add(predicate);
    return failure;
  };
  return [...types.requirements, ...implicitRequirements(db, body, types)].flatMap(
    ({ predicate, early, reason, at }) => {
      // In an incomplete body, `{integer}` may have become `i32` only for want of the type that was meant to decide it.
      // An impl such as `unsafe impl Send for Ring<u8>` might have decided it too, had inference proved auto traits.
      const isSettled = early === undefined || (types.isComplete && !isAutoBound(db, predicate));
      const failure = isSettled ? refute(predicate, at) : undefined;
      const surer = early !== undefined && (failure || !isSettled) ? refute(early, at) : undefined;
      const found = surer ?? failure;
      return found ? { failure: found, reason, at } : [];
    },
  );
}

/** Those that inference does not record, because they follow from its result. */
function implicitRequirements(db: Db, body: Body, types: InferenceResult): Requirement[] {
  const { owner } = body;
  const found: Requirement[] = [];
  const add = (at: BodyNode, needs: readonly Need[]): void => {
    for (const need of needs) found.push({ ...need, at });
  };
  withTable(db, scopeOf(db, owner), (table) => {
    const unsized = (ty: TyId): Need[] => (isSized(table, ty) ? [] : needsSize(db, owner, ty));
    for (const [expr, { def, args }] of [...types.callees, ...types.exprPaths]) {
      if (args.every((arg) => isSized(table, arg)) || !isKind(body.exprs[expr], "methodCall", "path", "record"))
        continue;
      add({ expr }, needsOfItem(def, args, sizedClausesOf(db, def)));
    }
    const hasBody = body.exprs[body.root].kind !== "missing";
    if (!hasBody || usesFeature(db, crateOf(owner), /unsized_fn_params/)) return;
    body.bindings.forEach(({ patterns }, binding) => add({ pat: patterns[0] }, unsized(types.bindingTypes[binding])));
    for (const pat of body.params) add({ pat }, unsized(matchedType(types, pat)));
    for (const expr of body.exprs) {
      if (expr.kind === "formatArgs") for (const arg of expr.args) add({ expr: arg }, unsized(types.exprTypes[arg]));
    }
  });

  for (const expr of body.exprs) {
    for (const statement of expr.kind === "block" ? expr.statements : []) {
      if (statement.kind !== "let" || !statement.type) continue;
      add({ pat: statement.pat }, needsOfType(db, owner, matchedType(types, statement.pat)));
    }
  }
  return found;
}

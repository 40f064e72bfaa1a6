/** The bounds that a body relies on and that certainly do not hold. Only diagnostics ask, so completion never pays. */
import { isKind } from "../../base/tags";
import type { Db } from "../../inputs/db";
import { bodyWithMap, enablesFeature, kindOf, langItem, scopeOf, stdItem } from "../../names";
import type { Body, ExprId } from "../../names/model/body";
import { type DefId, crateOf } from "../../names/model/ids";
import { inferBody } from "../infer/body";
import { F64, I32, NEVER, UNIT, UNKNOWN, integerValue, someType, traitRef, withDynSelf } from "../model/build";
import {
  type BodyNode,
  type InferenceResult,
  type Reason,
  type Requirement,
  matchedType,
} from "../model/inference-result";
import { Has, type Predicate, type TyId, has, rawTy } from "../model/ty";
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
      const isSettled = types.isComplete || (early === undefined && !mayRestOnFallback(predicate, reason));
      const failure = isSettled ? refute(predicate, at) : undefined;
      const surer = early !== undefined && (failure || !isSettled) ? refute(early, at) : undefined;
      const found = surer ?? failure;
      return found ? { failure: found, reason, at } : [];
    },
  );
}

/** An implicit requirement has no early form to tell. */
function mayRestOnFallback(predicate: Predicate, { kind }: Reason): boolean {
  const isFallback = (part: TyId): boolean => part === I32 || part === F64 || part === UNIT || part === NEVER;
  return (kind === "format" || kind === "unsize") && someType(predicate, isFallback);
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
    if (!hasBody || enablesFeature(db, crateOf(owner), "unsized_fn_params")) return;
    body.bindings.forEach(({ patterns }, binding) => add({ pat: patterns[0] }, unsized(types.bindingTypes[binding])));
    for (const pat of body.params) add({ pat }, unsized(matchedType(types, pat)));
    for (const expr of body.exprs) {
      if (expr.kind === "formatArgs") for (const arg of expr.args) add({ expr: arg }, unsized(types.exprTypes[arg]));
    }
  });

  for (const [expr, steps] of types.adjustments) {
    const at = steps.findIndex(({ kind }) => kind === "unsize");
    if (at < 0) continue;
    const bounds = erasedBounds(steps[at - 1]?.target ?? types.exprTypes[expr], steps[at].target);
    add(
      { expr },
      bounds.map((predicate) => ({ predicate, reason: { kind: "unsize" } })),
    );
  }
  body.exprs.forEach((expr, id) => {
    if (expr.kind === "formatArgs") {
      for (const { arg, style } of expr.formatted)
        add({ expr: arg }, needsFormat(db, owner, types.exprTypes[arg], style));
    } else if (expr.kind === "repeat")
      add({ expr: expr.element }, needsCopy(db, body, types, id as ExprId, expr.element));
    for (const statement of expr.kind === "block" ? expr.statements : []) {
      if (statement.kind !== "let" || !statement.type) continue;
      add({ pat: statement.pat }, needsOfType(db, owner, matchedType(types, statement.pat)));
    }
  });
  return found;
}

/** `Meter: Show`, for going from `Box<Meter>` to `Box<dyn Show>`. */
function erasedBounds(from: TyId, to: TyId): Predicate[] {
  const [source, target] = [rawTy(from), rawTy(to)];
  if (from === to || !has(to, Has.dyn) || source.kind === "dyn") return [];
  if (target.kind === "dyn") return target.args.map((bound) => withDynSelf(bound, from));
  return target.args.flatMap((arg, at) => erasedBounds(source.args[at] ?? UNKNOWN, arg));
}

const FORMAT_TRAITS: Readonly<Record<string, string | undefined>> = {
  "": "Display",
  "?": "Debug",
  "x?": "Debug",
  "X?": "Debug",
  x: "LowerHex",
  X: "UpperHex",
  o: "Octal",
  b: "Binary",
  p: "Pointer",
  e: "LowerExp",
  E: "UpperExp",
};

function needsFormat(db: Db, owner: DefId, ty: TyId, style: string): Need[] {
  const name = FORMAT_TRAITS[style];
  const trait = name === undefined ? undefined : stdItem(db, crateOf(owner), ["core", "fmt", name]);
  return trait === undefined ? [] : [{ predicate: traitRef(db, trait, [ty]), reason: { kind: "format" } }];
}

/** A constant is evaluated again for each element, and any other value is copied. */
function needsCopy(db: Db, body: Body, types: InferenceResult, repeat: ExprId, element: ExprId): Need[] {
  const { kind, args } = rawTy(types.exprTypes[repeat]);
  const copy = langItem(db, crateOf(body.owner), "copy");
  if (kind !== "array" || copy === undefined) return [];
  const isRepeated = rawTy(args[1]).kind === "param" || (integerValue(args[1]) ?? 0n) > 1n;
  const value = body.exprs[element];
  const named = types.exprPaths.get(element);
  if (value.kind === "block" && value.flavor === "const") return [];
  return isRepeated && !(named && kindOf(db, named.def) === "const")
    ? [{ predicate: traitRef(db, copy, [args[0]]), reason: { kind: "repeat" } }]
    : [];
}

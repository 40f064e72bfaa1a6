/** The types of the new function's parameters and results. */
import {
  type ExcerptParam,
  type ExcerptRegions,
  type ExcerptResult,
  effectsOf,
  regionsOfExcerpt,
} from "../../../../flow";
import type { Db } from "../../../../inputs/db";
import { type DefId, bindsByRef } from "../../../../names";
import type * as ast from "../../../../syntax";
import { type BodyNode, isMutableRef, refTy, tyData } from "../../../../types";
import { type Region, type RegionTy, positionsIn, regionTy } from "../../../../types/regions";
import { wordsIn } from "../../common/fresh-name";
import { type BodyTree, writeType } from "../../common/motion";
import { type Naming, nameRegions } from "./naming";
import type { Extracted } from "./region";
import type { Input } from "./variables";

export interface Signature {
  readonly params: readonly string[];
  readonly results: readonly string[];
  readonly lifetimes: readonly string[];
  /** Each is `'long: 'short`. */
  readonly outlives: readonly string[];
}

interface CalleeScope {
  readonly module: DefId;
  readonly selfName: string;
  readonly hasReceiver: boolean;
}

/** The type that the user gave the variable, if that is all there is to it. */
function annotationOf(tree: BodyTree, input: Input, fn: ast.Fn | undefined): ast.Type | undefined {
  const { name, patterns, mode } = tree.body.bindings[input.binding];
  if (input.isField || bindsByRef(mode)) return undefined;
  if (name === "self") {
    const selfType = fn?.parent?.parent?.closest("Impl")?.selfType;
    return selfType?.kind === "RefType" && isPlainSelf(input, fn) && !fn?.paramList?.selfParam?.isRef
      ? selfType
      : undefined;
  }
  const holder = tree.code.patSyntax(patterns[0])?.node.parent;
  const type = holder?.kind === "Param" || holder?.kind === "LetStmt" ? holder.type : undefined;
  return type?.descendantsOfKind("InferType").length === 0 ? type : undefined;
}

function isPlainSelf({ argument }: Input, fn: ast.Fn | undefined): boolean {
  return argument === "self" && !fn?.paramList?.selfParam?.type;
}

function nodesIn({ tree, parts, exprs }: Extracted): (node: BodyNode) => boolean {
  const { declares } = effectsOf(tree.db, tree.code.owner, parts);
  const pats = new Set([
    ...[...declares].flatMap((binding) => tree.body.bindings[binding].patterns),
    ...tree.within(parts).flatMap((part) => (typeof part !== "number" && part.kind === "let" ? part.pat : [])),
  ]);
  return (node) => ("expr" in node ? exprs.has(node.expr) : pats.has(node.pat));
}

/** Whether a borrow that lasts for this region is still needed after the call. */
function escapes(db: Db, { params, results, outlivedBy }: ExcerptRegions, loan: Region): boolean {
  const shorter = outlivedBy(loan);
  return [...params.map(({ type }) => type), ...results].some((type) =>
    positionsIn(db, type).some(({ region }) => shorter.has(region)),
  );
}

/** The one new lifetime, if elision says as much as its name would. */
function elidedName(db: Db, naming: Naming, params: readonly RegionTy[], hasReceiver: boolean): string | undefined {
  const [name, another] = naming.fresh;
  const names = params.flatMap((type) => positionsIn(db, type)).map(({ region }) => naming.nameOf(region));
  if (another !== undefined || naming.outlives.length > 0 || names.lastIndexOf(name) !== 0) return undefined;
  return (hasReceiver ? tyData(params[0].ty).kind === "ref" : names.length === 1) ? name : undefined;
}

function referenceTo(lifetime: string | undefined, mutable: boolean): string {
  return `&${lifetime ? `${lifetime} ` : ""}${mutable ? "mut " : ""}`;
}

/** May change an input from a copy to a reference, where a result points into it. */
export function signatureFor(
  code: Extracted,
  inputs: readonly Input[],
  results: readonly ExcerptResult[],
  { module, selfName, hasReceiver }: CalleeScope,
): Signature | undefined {
  const { tree } = code;
  const { db } = tree;
  const { owner } = tree.code;
  const fn = code.node.closest("Fn");
  const annotations = inputs.map((input) => annotationOf(tree, input, fn));
  const isSelf = (at: number): boolean =>
    annotations[at] ? /^(&('\w+ )?(mut )?)?Self$/.test(annotations[at].text) : isPlainSelf(inputs[at], fn);
  const found = regionsOfExcerpt(db, {
    owner,
    closure: tree.enclosingDeferred(code.parts[0]),
    has: nodesIn(code),
    inputs: inputs.map((input, at) => ({ ...input, uses: input.spots.map(({ expr }) => expr), isSelf: isSelf(at) })),
    results,
  });
  if (found.localLoans.some((loan) => escapes(db, found, loan))) return undefined;
  for (const [at, input] of inputs.entries()) {
    if (input.passing !== "value" || !escapes(db, found, found.params[at].storage)) continue;
    if (input.isMoved || input.isCaptured) return undefined;
    input.passing = input.isChanged ? "&mut " : "&";
  }

  const passed = found.params.map(({ type, storage }, at) => {
    const { passing } = inputs[at];
    return passing === "value" ? type : regionTy(refTy(type.ty, passing !== "&"), [storage], [type]);
  });
  const header = fn?.parent?.kind === "AssocItemList" ? fn.parent.parent?.text.split("{")[0] : "";
  const naming = nameRegions(db, { ...found, owner, params: passed }, wordsIn(`${fn?.text} ${header}`));
  const elided = elidedName(db, naming, passed, hasReceiver);
  const nameOf = (region: Region): string | undefined =>
    naming.nameOf(region) === elided ? undefined : naming.nameOf(region);
  const written = (type: RegionTy, position: "parameter" | "result"): string | undefined =>
    writeType(db, type.ty, module, { regions: { type, nameOf }, selfName, position });

  /** In the user's own words, where those have the right lifetimes. */
  const parameter = ({ type, storage, isAsDeclared }: ExcerptParam, at: number): string | undefined => {
    const [{ passing }, annotation] = [inputs[at], annotations[at]];
    const isReference = tyData(type.ty).kind === "ref";
    const pointer = isReference ? referenceTo(nameOf(type.regions[0]), isMutableRef(type.ty)) : "";
    const pointee = !isReference ? annotation : annotation?.kind === "RefType" ? annotation.type : undefined;
    const own = isSelf(at) ? (pointee?.text ?? selfName) : isAsDeclared ? pointee?.text : undefined;
    if (own === undefined) return written(passed[at], "parameter");
    const prefix = (passing === "value" ? "" : referenceTo(nameOf(storage), passing !== "&")) + pointer;
    return prefix + (prefix !== "" && /^(impl|dyn)\b.*\+/s.test(own) ? `(${own})` : own);
  };
  const params = found.params.map(parameter);
  const texts = found.results.map((type) => written(type, "result"));
  const isKnown = (text: string | undefined): text is string => text !== undefined;
  if (!params.every(isKnown) || !texts.every(isKnown)) return undefined;
  return {
    params,
    results: texts,
    lifetimes: naming.fresh.filter((name) => name !== elided),
    outlives: naming.outlives,
  };
}

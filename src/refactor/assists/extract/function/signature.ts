/** The types of the new function's parameters and results. */
import type { Db } from "../../../../inputs/db";
import type { DefId } from "../../../../names";
import type * as ast from "../../../../syntax";
import { type TyId, isMutableRef, tyData } from "../../../../types";
import { wordsIn } from "../../common/fresh-name";
import { hasLifetimes, lifetimePositions, pointeeOf } from "../../common/lifetimes";
import { writeType } from "../../common/motion";
import { isErrorObject } from "../../common/type-shapes";
import { type InputLender, lenderOf } from "./lender";
import { Naming } from "./naming";
import type { Extracted } from "./region";
import { type Result, Ties } from "./ties";
import type { Input } from "./variables";
import { type Written, writtenFor } from "./written-lifetimes";

export interface Signature {
  readonly params: readonly string[];
  readonly results: readonly string[];
  readonly lifetimes: readonly string[];
  /** Each is `'long: 'short`. */
  readonly outlives: readonly string[];
  /** Why it might not compile, which the edit check cannot see since inference keeps no lifetimes. */
  readonly doubt: string | undefined;
}

interface CalleeScope {
  readonly module: DefId;
  readonly selfName: string;
  readonly hasReceiver: boolean;
}

function namingFor(db: Db, fn: ast.Fn | undefined, inputs: readonly Input[], written: readonly Written[]): Naming {
  const header = fn?.parent?.kind === "AssocItemList" ? fn.parent.parent?.text.split("{")[0] : "";
  const naming = new Naming(wordsIn(`${fn?.text} ${header}`));
  for (const [at, { type, outer, inner }] of written.entries()) {
    if (outer) naming.names.set(lenderOf(at, "outer"), [outer]);
    const isHidden = inner?.length === 0 && !type && hasLifetimes(db, pointeeOf(inputs[at].type));
    if (inner) naming.names.set(lenderOf(at, "inner"), isHidden ? ["'_"] : inner);
  }
  return naming;
}

/** Inference does not know how long a boxed object lives, and one that is written bare lives for ever. */
function mayOutliveObject(db: Db, fn: ast.Fn | undefined, results: readonly Result[]): boolean {
  const ownsObject = (type: TyId): boolean => {
    const { kind, args } = tyData(type);
    if (kind === "dyn") return !isErrorObject(db, type);
    return kind !== "ref" && args.some(ownsObject);
  };
  const header = [fn?.parent?.parent?.closest("Impl")?.genericParamList, fn?.genericParamList, fn?.retType];
  return header.some((node) => /'(?!static)/.test(node?.text ?? "")) && results.some(({ type }) => ownsObject(type));
}

/** The one new lifetime, if elision says as much as its name would. */
function elidedName(db: Db, naming: Naming, inputs: readonly Input[], hasReceiver: boolean): string | undefined {
  const [name, another] = naming.fresh;
  const named = [...naming.names].flatMap(([lender, names]) => (names.includes(name) ? [lender] : []));
  if (another !== undefined || named.length !== 1 || naming.outlives.length > 0) return undefined;
  if (hasReceiver) return named[0].input === 0 && named[0].part !== "inner" ? name : undefined;
  const counts = inputs.map(({ type, passing }) => lifetimePositions(db, type) + Number(passing !== "value"));
  return counts.reduce((sum, count) => sum + count, 0) === 1 ? name : undefined;
}

function referenceTo(lifetime: string | undefined, mutable: boolean): string {
  return `&${lifetime ? `${lifetime} ` : ""}${mutable ? "mut " : ""}`;
}

/** As the user wrote it, where that has the right lifetimes. */
function parameterType(
  db: Db,
  input: Input,
  { type, inner: writtenInner }: Written,
  { own, outer, inner }: Record<InputLender["part"], string | undefined>,
  { module, selfName }: CalleeScope,
  isPlainSelf: boolean,
): string | undefined {
  const { kind } = tyData(input.type);
  const prefix = input.passing === "value" ? "" : referenceTo(own, input.passing !== "&");
  const pointer = kind === "ref" ? referenceTo(outer, isMutableRef(input.type)) : "";
  if (isPlainSelf && !type) return `${prefix}${pointer}${selfName}`;
  const pointee = kind !== "ref" ? type : type?.kind === "RefType" ? type.type : undefined;
  const isAsWritten = pointee && (writtenInner !== undefined || !hasLifetimes(db, pointeeOf(input.type)));
  const text = isAsWritten
    ? pointer + pointee.text
    : writeType(db, input.type, module, { outer, inner, selfName, position: "parameter" });
  return text && prefix + (prefix !== "" && /^(impl|dyn)\b.*\+/s.test(text) ? `(${text})` : text);
}

/** May change an input from a copy to a reference, where the result points into it. */
export function signatureFor(
  code: Extracted,
  inputs: readonly Input[],
  results: readonly Result[],
  place: CalleeScope,
): Signature | undefined {
  const { tree } = code;
  const { db } = tree;
  const fn = code.node.closest("Fn");
  if (mayOutliveObject(db, fn, results)) return undefined;
  const written = inputs.map((input) => writtenFor(tree, input, fn));
  const naming = namingFor(db, fn, inputs, written);
  const ties = new Ties(code, inputs, naming);
  ties.tieStores();
  const styles = results.map((result) => ties.tieResult(result));
  for (const [at, input] of inputs.entries()) {
    if (!ties.borrowed.has(lenderOf(at, "own")) || input.passing !== "value") continue;
    if (input.isMoved || input.isCaptured) return undefined;
    input.passing = input.isChanged ? "&mut " : "&";
  }

  const elided = elidedName(db, naming, inputs, place.hasReceiver);
  const shown = (name: string | undefined): string | undefined => (name === elided ? undefined : name);
  const shownFor = (input: number, part: InputLender["part"]): string | undefined =>
    shown(naming.names.get(lenderOf(input, part))?.[0]);
  const params = inputs.map((input, at) => {
    const names = { own: shownFor(at, "own"), outer: shownFor(at, "outer"), inner: shownFor(at, "inner") };
    const isPlainSelf = input.argument === "self" && !fn?.paramList?.selfParam?.type;
    return parameterType(db, input, written[at], names, place, isPlainSelf);
  });
  const texts = results.map(({ type }, at) => {
    const lifetimes = { outer: shown(styles[at].outer), inner: shown(styles[at].inner) };
    return writeType(db, type, place.module, { ...lifetimes, selfName: place.selfName, position: "result" });
  });
  const isKnown = (text: string | undefined): text is string => text !== undefined;
  if (!naming.isPossible || !params.every(isKnown) || !texts.every(isKnown)) return undefined;
  const lifetimes = naming.fresh.filter((name) => name !== elided);
  return { params, results: texts, lifetimes, outlives: [...new Set(naming.outlives)], doubt: ties.doubt };
}

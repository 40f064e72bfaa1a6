/** Patterns reduced to constructors and their fields, which is the form that coverage is worked out on. */
import { positionOf } from "../../base/positions";
import type { Db } from "../../inputs/db";
import type { Platform } from "../../inputs/platform";
import { type Body, type DefId, type ExprId, type PatId, itemData, kindOf, nameOf, parentOf } from "../../names";
import {
  BOOL,
  CHAR,
  ISIZE,
  type InferenceResult,
  type ItemRef,
  STR,
  type TyId,
  USIZE,
  fieldsOf,
  hasUnknown,
  integerTypeOf,
  isMutableRef,
  langNameOf,
  primitiveNameOf,
  tyData,
} from "../../types";
import { fieldOfElement } from "../walk";

export type Pattern =
  | { readonly kind: "any" }
  | { readonly kind: "or"; readonly alternatives: readonly Pattern[] }
  /** A tuple or reference, or the struct or variant `def`. */
  | { readonly kind: "product"; readonly def?: DefId; readonly ty: TyId; readonly fields: readonly Pattern[] }
  /** Of integers, characters or booleans. Both ends are included. */
  | {
      readonly kind: "range";
      readonly ty: TyId;
      readonly platform: Platform;
      readonly low: bigint;
      readonly high: bigint;
    }
  /** `rest` is the index in `fields` at which `..` stands. */
  | { readonly kind: "slice"; readonly fields: readonly Pattern[]; readonly rest?: number }
  /** A string or float, of which no list is ever complete. */
  | { readonly kind: "opaque" };

export const ANY: Pattern = { kind: "any" };

/** Thrown where something is unknown or wrong, or the work limit is reached: there is no answer then. */
export class Undecided extends Error {}

export function undecided(): never {
  throw new Undecided();
}

/** `usize` and `isize` have no fixed limits, so only an open range covers the value just beyond these. */
export function domainOf(ty: TyId, platform: Platform): { low: bigint; high: bigint } | undefined {
  if (ty === BOOL) return { low: 0n, high: 1n };
  if (ty === CHAR) return { low: 0n, high: 0x10ffffn };
  const integer = integerTypeOf(ty, platform);
  const beyond = ty === USIZE || ty === ISIZE ? 1n : 0n;
  return integer && { low: integer.min - (integer.signed ? beyond : 0n), high: integer.max + beyond };
}

export interface PatternSource {
  readonly db: Db;
  readonly platform: Platform;
  readonly body: Body;
  readonly types: InferenceResult;
  readonly integerConstant: (item: ItemRef) => bigint | undefined;
}

export function reducePattern(source: PatternSource, id: PatId): Pattern {
  const peeled = source.types.peeledReferences.get(id) ?? [];
  return peeled.reduceRight<Pattern>(
    (inner, ty) => ({ kind: "product", ty, fields: [inner] }),
    reducePeeled(source, id),
  );
}

function reducePeeled(source: PatternSource, id: PatId): Pattern {
  const { db, body, types } = source;
  const pat = body.pats[id];
  const ty = types.patTypes[id];
  const reduce = (inner: PatId): Pattern => reducePattern(source, inner);
  if (pat.kind === "wildcard") return ANY;
  if (pat.kind === "binding") return pat.inner === undefined ? ANY : reduce(pat.inner);
  if (ty === undefined || hasUnknown(ty)) undecided();
  const item = types.patPaths.get(id);
  switch (pat.kind) {
    case "or":
      return { kind: "or", alternatives: pat.alternatives.map(reduce) };
    case "reference":
      return { kind: "product", ty, fields: [reduce(pat.inner)] };
    case "literal":
      return literalPattern(source, pat.expr, ty);
    case "range": {
      const domain = domainOf(ty, source.platform);
      if (!domain) return { kind: "opaque" };
      const low = pat.start === undefined ? domain.low : boundValue(source, pat.start);
      const high = pat.end === undefined ? domain.high : boundValue(source, pat.end) - (pat.inclusive ? 0n : 1n);
      return low > high ? undecided() : { kind: "range", ty, platform: source.platform, low, high };
    }
    case "slice": {
      const fields = [...pat.prefix, ...pat.suffix].map(reduce);
      return { kind: "slice", fields, rest: pat.middle === undefined ? undefined : pat.prefix.length };
    }
    case "tuple":
    case "tupleStruct": {
      const def = pat.kind === "tuple" ? undefined : (item ?? undecided()).def;
      const fields = (def === undefined ? tyData(ty).args : fieldsOf(db, def)).map((): Pattern => ANY);
      const { elements, rest } = pat;
      if (rest === undefined ? elements.length !== fields.length : elements.length > fields.length) undecided();
      elements.forEach(
        (inner, at) => (fields[fieldOfElement(at, elements.length, rest, fields.length)] = reduce(inner)),
      );
      return { kind: "product", def, ty, fields };
    }
    case "record":
    case "path": {
      if (!item || kindOf(db, item.def) === "union") undecided();
      if (kindOf(db, item.def) === "const") return constantPattern(source, item, ty);
      const written = pat.kind === "record" ? pat.fields : [];
      const fields = fieldsOf(db, item.def).map(({ name }) => {
        const at = positionOf(written, name);
        return at < 0 ? ANY : reduce(written[at].pat);
      });
      return { kind: "product", def: item.def, ty, fields };
    }
    default:
      return undecided();
  }
}

function constantPattern(source: PatternSource, item: ItemRef, ty: TyId): Pattern {
  const { kind, args } = tyData(ty);
  if (kind === "ref" && args[0] === STR) return { kind: "opaque" };
  const value = (domainOf(ty, source.platform) && source.integerConstant(item)) ?? undecided();
  return { kind: "range", ty, platform: source.platform, low: value, high: value };
}

function literalPattern(source: PatternSource, id: ExprId, ty: TyId): Pattern {
  if (domainOf(ty, source.platform)) {
    const value = boundValue(source, id);
    return { kind: "range", ty, platform: source.platform, low: value, high: value };
  }
  const expr = source.body.exprs[id];
  // A byte string is a slice pattern in disguise, and an array of bytes could be covered by them.
  const isArray = tyData(tyData(ty).args[0] ?? ty).kind === "array";
  if (expr.kind === "literal" && expr.literal.kind === "byteString" && (isArray || expr.literal.value === ""))
    undecided();
  return expr.kind === "literal" || expr.kind === "unary" ? { kind: "opaque" } : undecided();
}

function boundValue(source: PatternSource, id: ExprId): bigint {
  const expr = source.body.exprs[id];
  if (expr.kind === "unary") return -boundValue(source, expr.operand);
  if (expr.kind !== "literal")
    return source.integerConstant(source.types.exprPaths.get(id) ?? undecided()) ?? undecided();
  if (expr.isGuess) return undecided();
  const { literal } = expr;
  if (literal.kind === "int" || literal.kind === "bool") return BigInt(literal.value);
  return literal.kind === "char" || literal.kind === "byte"
    ? BigInt(literal.value.codePointAt(0) ?? undecided())
    : undecided();
}

/** `pathOf` spells a struct or variant; by default as `Enum::Variant`, or bare for those of the prelude. */
export function patternText(db: Db, pattern: Pattern, pathOf = (def: DefId): string => shortPath(db, def)): string {
  const text = (inner: Pattern): string => patternText(db, inner, pathOf);
  switch (pattern.kind) {
    case "or":
      return pattern.alternatives.map(text).join(" | ");
    case "range":
      return rangeText(pattern);
    case "slice": {
      const parts = pattern.fields.map(text);
      if (pattern.rest !== undefined) parts.splice(pattern.rest, 0, "..");
      return `[${parts.join(", ")}]`;
    }
    case "product": {
      const { def, ty, fields } = pattern;
      const parts = fields.map(text);
      if (tyData(ty).kind === "ref") return `&${isMutableRef(ty) ? "mut " : ""}${parts[0]}`;
      if (def === undefined) return `(${parts.join(", ")}${parts.length === 1 ? "," : ""})`;
      const data = itemData(db, def);
      if (!("shape" in data) || data.shape === "unit") return pathOf(def);
      if (data.shape === "tuple") return `${pathOf(def)}(${parts.join(", ")})`;
      const named = parts.flatMap((part, at) => (part === "_" ? [] : [`${data.fields[at].name}: ${part}`]));
      if (named.length < parts.length) named.push("..");
      return named.length === 0 ? `${pathOf(def)} {}` : `${pathOf(def)} { ${named.join(", ")} }`;
    }
    default:
      return "_";
  }
}

function shortPath(db: Db, def: DefId): string {
  const isBare = kindOf(db, def) !== "variant" || /^(Some|None|Ok|Err)$/.test(langNameOf(db, def));
  return isBare ? nameOf(db, def) : `${nameOf(db, parentOf(db, def) ?? def)}::${nameOf(db, def)}`;
}

function rangeText({ ty, platform, low, high }: Pattern & { kind: "range" }): string {
  if (ty === BOOL) return String(low === 1n);
  const integer = integerTypeOf(ty, platform);
  const text = (value: bigint): string => {
    if (!integer) return charText(Number(value));
    if (value >= integer.max) return `${primitiveNameOf(ty)}::MAX`;
    return value <= integer.min && integer.signed ? `${primitiveNameOf(ty)}::MIN` : String(value);
  };
  if (integer && high > integer.max) return `${text(low)}..`;
  if (integer && low < integer.min) return `..=${text(high)}`;
  return low === high ? text(low) : `${text(low)}..=${text(high)}`;
}

export function charText(code: number): string {
  const escape = { 0: "\\0", 9: "\\t", 10: "\\n", 13: "\\r", 39: "\\'", 92: "\\\\" }[code];
  const isVisible = code <= 0x10ffff && /[\p{L}\p{N}\p{P}\p{S} ]/u.test(String.fromCodePoint(code));
  return `'${escape ?? (isVisible ? String.fromCodePoint(code) : `\\u{${code.toString(16)}}`)}'`;
}

/** Patterns reduced to constructors and their fields, which is the form that coverage is worked out on. */
import { positionOf } from "../../base/positions";
import { isOneOf } from "../../base/tags";
import type { Db } from "../../inputs/db";
import type { Platform } from "../../inputs/platform";
import {
  type Body,
  type DefId,
  type ExprId,
  type PatId,
  bodyOf,
  crateOf,
  itemData,
  kindOf,
  nameOf,
  parentOf,
} from "../../names";
import {
  BOOL,
  CHAR,
  ISIZE,
  type InferenceResult,
  type ItemRef,
  STR,
  type TyId,
  U8,
  USIZE,
  fieldsOf,
  hasUnknown,
  inferBody,
  integerTypeOf,
  integerValue,
  isFloat,
  isMutableRef,
  langNameOf,
  primitiveNameOf,
  tyData,
} from "../../types";
import { fieldOfElement } from "../walk";

export type Pattern =
  | { readonly kind: "any" }
  | { readonly kind: "or"; readonly alternatives: readonly Pattern[]; readonly written: readonly PatId[] }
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
  /** A string or float, of which no list is ever complete. `text` is a string literal's value. */
  | { readonly kind: "opaque"; readonly text?: string };

export const ANY: Pattern = { kind: "any" };

/** Thrown where something is unknown or wrong, or the work limit is reached: there is no answer then. */
class Undecided extends Error {}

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
  /** Takes a constant whose value is unknown to cover nothing, rather than giving up. */
  readonly skipsUnknownConstants: boolean;
}

/** Undefined where `decide` gives up. */
export function ifDecided<T>(decide: () => T): T | undefined {
  try {
    return decide();
  } catch (error) {
    if (error instanceof Undecided) return undefined;
    throw error;
  }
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
      return { kind: "or", alternatives: pat.alternatives.map(reduce), written: pat.alternatives };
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
      const length = tyData(ty).kind === "array" ? Number(integerValue(tyData(ty).args[1])) : undefined;
      if (length !== undefined && (pat.middle === undefined ? fields.length !== length : fields.length > length))
        undecided();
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
      if (kindOf(db, item.def) === "const") {
        const value = ifDecided(() => constantPattern(source, item, ty));
        return value ?? (source.skipsUnknownConstants ? { kind: "opaque" } : undecided());
      }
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

/** Constants may name each other in a circle. */
const MAX_CONSTANT_DEPTH = 8;

function constantPattern(source: PatternSource, item: ItemRef, ty: TyId, depth = 0): Pattern {
  const { db, platform } = source;
  const { kind, args } = tyData(ty);
  if ((kind === "ref" && args[0] === STR) || isFloat(ty)) return { kind: "opaque" };
  if (domainOf(ty, platform)) {
    const value = source.integerConstant(item) ?? undecided();
    return { kind: "range", ty, platform, low: value, high: value };
  }
  // A library's constant would need its source.
  if (item.args.length > 0 || depth > MAX_CONSTANT_DEPTH || db.crate(crateOf(item.def)).readOnly) undecided();
  const [body, types] = [bodyOf(db, item.def), inferBody(db, item.def)];
  return types.errors.length > 0 ? undecided() : valuePattern({ ...source, body, types }, body.root, depth + 1);
}

/** A constant's value, where that is written with constructors, literals and other constants alone. */
function valuePattern(source: PatternSource, id: ExprId, depth: number): Pattern {
  const { db, body, types } = source;
  const [expr, ty] = [body.exprs[id], types.exprTypes[id]];
  if (hasUnknown(ty) || types.adjustments.has(id)) undecided();
  const partsOf = (ids: readonly ExprId[]): Pattern[] => ids.map((part) => valuePattern(source, part, depth));
  if (expr.kind === "literal") return literalPattern(source, id, ty);
  if (expr.kind === "tuple") return { kind: "product", ty, fields: partsOf(expr.elements) };
  const item = types.exprPaths.get(expr.kind === "call" ? expr.callee : id) ?? undecided();
  const { def } = item;
  if (expr.kind === "path" && kindOf(db, def) === "const") return constantPattern(source, item, ty, depth);
  if (!isOneOf(kindOf(db, def), "struct", "variant") || tyData(ty).kind !== "adt") undecided();
  const written = expr.kind === "record" ? expr.fields : [];
  const fields = fieldsOf(db, def).map(
    ({ name }, at) => (expr.kind === "call" ? expr.args[at] : written[positionOf(written, name)]?.value) ?? undecided(),
  );
  return { kind: "product", def, ty, fields: partsOf(fields) };
}

/** Each byte is a column, so a long string would use up the work limit. */
const MAX_SPELT_BYTES = 32;

function literalPattern(source: PatternSource, id: ExprId, ty: TyId): Pattern {
  if (domainOf(ty, source.platform)) {
    const value = boundValue(source, id);
    return { kind: "range", ty, platform: source.platform, low: value, high: value };
  }
  const expr = source.body.exprs[id];
  if (expr.kind === "literal" && expr.literal.kind === "byteString") {
    if (expr.isGuess || tyData(ty).kind !== "ref") undecided();
    const { value } = expr.literal;
    const pointee = tyData(tyData(ty).args[0]);
    if (pointee.kind === "array" && integerValue(pointee.args[1]) !== BigInt(value.length)) undecided();
    if (value.length > MAX_SPELT_BYTES) return { kind: "opaque" };
    const fields = [...value].map((byte): Pattern => {
      const code = BigInt(byte.charCodeAt(0));
      return { kind: "range", ty: U8, platform: source.platform, low: code, high: code };
    });
    return { kind: "product", ty, fields: [{ kind: "slice", fields }] };
  }
  if (expr.kind === "literal" && expr.literal.kind === "string" && !expr.isGuess)
    return { kind: "opaque", text: expr.literal.value };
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

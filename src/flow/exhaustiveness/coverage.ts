/**
 * Finds the values that no row of a matrix of patterns matches, by splitting on the constructors of the first
 * column, as in Maranget's "Warnings for pattern matching".
 */
import { addTo } from "../../base/collections";
import type { Db } from "../../inputs/db";
import type { Platform } from "../../inputs/platform";
import { type DefId, type Scope, crateOf, findAttr, isDocHidden, itemData, kindOf, membersOf } from "../../names";
import { BOOL, CHAR, Has, type TyId, adtOf, has, hasUnknown, integerValue, tyData } from "../../types";
import { fieldTypesAt, hasEmptyField, isEmptyType, isForeignNonExhaustive } from "../type-facts";
import { ANY, type Pattern, domainOf, undecided } from "./pattern";

export type Row = readonly Pattern[];

export interface Column {
  readonly ty: TyId;
  /** Behind a reference or pointer a value may be invalid, so even an empty type needs an arm there. */
  readonly valid: boolean;
}

/** A constructor is a pattern whose fields are all `ANY`. */
export interface Case {
  readonly pattern: Pattern;
  readonly columns: () => readonly Column[];
  /** Whether it needs no arm. */
  readonly isEmpty?: () => boolean;
}

const WORK_LIMIT = 50_000;
const MAX_WITNESSES = 512;
const SURROGATES = { low: 0xd800n, high: 0xdfffn };
const NO_COLUMNS = (): Column[] => [];

export class Coverage {
  private work = 0;

  constructor(
    private readonly db: Db,
    private readonly scope: Scope,
    private readonly platform: Platform,
    /** Lists the cases of nested enums and booleans too, where `_` would do. */
    private readonly spellsOut: boolean,
  ) {}

  /** Counts a step over so many rows against the work limit. */
  charge(rows: number): void {
    if ((this.work += rows + 1) > WORK_LIMIT) undecided();
  }

  uncovered(rows: readonly Row[], columns: readonly Column[], outermost = true): Row[] {
    this.charge(rows.length);
    if (rows.some((row) => row.every((pattern) => pattern.kind === "any"))) return [];
    if (columns.length === 0) return [[]];
    const [column, ...others] = columns;
    if (hasUnknown(column.ty)) undecided();
    const expanded = rows.flatMap(expandAlternatives);
    const heads = expanded.map((row) => row[0]).filter((head) => head.kind !== "any");
    const wild = expanded.filter((row) => row[0].kind === "any");
    const withoutColumn = (): Row[] => {
      const defaults = wild.map((row) => row.slice(1));
      return this.uncovered(defaults, others, this.spellsOut && outermost);
    };
    if (heads.length === 0 && !outermost)
      return this.isEmpty(column) ? [] : withoutColumn().map((row) => [ANY, ...row]);

    const witnesses: Row[] = [];
    let rest: Row[] | undefined;
    const rowsCovering = indexRows(expanded.filter((row) => row[0].kind !== "any"));
    for (const each of this.casesOf(column, heads)) {
      const { pattern } = each;
      const covering = rowsCovering(pattern);
      const isTransparent = outermost && this.spellsOut && pattern.kind === "product" && pattern.def === undefined;
      if (isTransparent || covering.length > 0) {
        const arity = arityOf(pattern);
        const narrowed = [...covering, ...wild].map((row) => specialise(row, pattern));
        for (const row of this.uncovered(narrowed, [...each.columns(), ...others], isTransparent)) {
          witnesses.push([withFields(pattern, row.slice(0, arity)), ...row.slice(arity)]);
        }
      } else if ((rest ??= withoutColumn()).length > 0 && !each.isEmpty?.()) {
        for (const row of rest) witnesses.push([pattern, ...row]);
      }
      if (witnesses.length >= MAX_WITNESSES) break;
    }
    return witnesses;
  }

  private isEmpty({ ty, valid }: Column): boolean {
    if (hasUnknown(ty)) undecided();
    return valid && isEmptyType(this.db, this.scope, ty);
  }

  casesOf(column: Column, heads: readonly Pattern[]): Case[] {
    const { ty, valid } = column;
    const { kind, args } = tyData(ty);
    const anything: Case = { pattern: ANY, columns: NO_COLUMNS, isEmpty: () => this.isEmpty(column) };
    const domain = domainOf(ty, this.platform);
    const shape = domain ? "range" : kind === "slice" || kind === "array" ? "slice" : "product";
    if (heads.some((head) => head.kind !== "opaque" && (head.kind !== shape || ("ty" in head && head.ty !== ty))))
      undecided();
    if (domain && (heads.length > 0 || ty === BOOL)) return rangeCases(ty, this.platform, domain, heads);
    if (kind === "slice" || kind === "array") return this.sliceCases(column, heads);
    if (kind === "tuple" || kind === "ref") {
      const columns = args.map((inner) => ({ ty: inner, valid: valid && kind === "tuple" }));
      return [{ ...anything, pattern: { kind: "product", ty, fields: args.map(() => ANY) }, columns: () => columns }];
    }
    if (kind === "never" && heads.length === 0) return [];
    const def = adtOf(ty);
    if (def === undefined) return has(ty, Has.opaque) ? undecided() : [anything];
    if (kindOf(this.db, def) !== "enum") return [heads.length > 0 ? this.productCase(column, def) : anything];

    const { ids, incomplete } = membersOf(this.db, def);
    if (incomplete) undecided();
    const named = new Set(heads.map((head) => head.kind === "product" && head.def));
    const isShown = (variant: DefId): boolean => named.has(variant) || !this.isHidden(variant);
    const hidden = ids.filter((variant) => !isShown(variant));
    const cases = ids.filter(isShown).map((variant) => this.productCase(column, variant));
    const isOpen =
      isForeignNonExhaustive(this.db, this.scope, def) ||
      hidden.some((variant) => !this.productCase(column, variant).isEmpty?.());
    return isOpen ? [...cases, { pattern: ANY, columns: NO_COLUMNS }] : cases;
  }

  private isHidden(variant: DefId): boolean {
    if (crateOf(variant) === crateOf(this.scope.module)) return false;
    const data = itemData(this.db, variant);
    return isDocHidden(data) || findAttr(data, "unstable") !== undefined;
  }

  private productCase({ ty, valid }: Column, def: DefId): Case {
    const { db, scope } = this;
    const types = fieldTypesAt(db, scope, def, tyData(ty).args);
    return {
      pattern: { kind: "product", def, ty, fields: types.map(() => ANY) },
      columns: () => types.map((field) => ({ ty: field, valid })),
      isEmpty: () =>
        types.some(hasUnknown) && !this.spellsOut
          ? undecided()
          : valid && hasEmptyField(db, scope, def, tyData(ty).args),
    };
  }

  /** Lengths beyond those that the patterns tell apart behave alike, and make one case. */
  private sliceCases({ ty, valid }: Column, heads: readonly Pattern[]): Case[] {
    const { kind, args } = tyData(ty);
    let [longestFixed, prefix, suffix] = [-1, 0, 0];
    for (const head of heads) {
      if (head.kind !== "slice") continue;
      if (head.rest === undefined) longestFixed = Math.max(longestFixed, head.fields.length);
      else [prefix, suffix] = [Math.max(prefix, head.rest), Math.max(suffix, head.fields.length - head.rest)];
    }
    prefix = Math.max(prefix, longestFixed + 1 - suffix);
    const element = { ty: args[0], valid };
    const ofLength = (length: number, rest?: number): Case => ({
      pattern: { kind: "slice", fields: Array.from({ length }, () => ANY), rest },
      columns: () => Array.from({ length }, () => element),
      isEmpty: () => length > 0 && this.isEmpty(element),
    });
    const open = ofLength(prefix + suffix, prefix);
    if (kind === "slice") return [...Array.from({ length: prefix + suffix }, (_, length) => ofLength(length)), open];
    const length = Number(integerValue(args[1]) ?? undecided());
    return [length <= prefix + suffix ? ofLength(length) : { ...open, isEmpty: () => this.isEmpty(element) }];
  }
}

function rangeCases(
  ty: TyId,
  platform: Platform,
  domain: { low: bigint; high: bigint },
  heads: readonly Pattern[],
): Case[] {
  const ranges = heads.filter((head) => head.kind === "range");
  const cuts = new Set([domain.low, domain.high + 1n]);
  if (ty === BOOL) cuts.add(1n);
  for (const { low, high } of ty === CHAR ? [...ranges, SURROGATES] : ranges) {
    if (low < domain.low || high > domain.high) undecided();
    cuts.add(low).add(high + 1n);
  }
  const sorted = [...cuts].sort((a, b) => (a < b ? -1 : 1));
  const cases = sorted.slice(1).flatMap((next, at): Case[] => {
    const low = sorted[at];
    if (ty === CHAR && low >= SURROGATES.low && low <= SURROGATES.high) return [];
    return [{ pattern: { kind: "range", ty, platform, low, high: next - 1n }, columns: NO_COLUMNS }];
  });
  return ty === BOOL ? cases.reverse() : cases;
}

function expandAlternatives(row: Row): Row[] {
  const [head] = row;
  return head.kind === "or" ? head.alternatives.flatMap((each) => expandAlternatives([each, ...row.slice(1)])) : [row];
}

function arityOf(pattern: Pattern): number {
  return "fields" in pattern ? pattern.fields.length : 0;
}

function withFields(constructor: Pattern, fields: Row): Pattern {
  return "fields" in constructor ? { ...constructor, fields } : constructor;
}

/** Gives the rows whose first pattern covers a constructor, without trying every row for each of them. */
export function indexRows(rows: readonly Row[]): (constructor: Pattern) => readonly Row[] {
  const products = new Map<DefId | undefined, Row[]>();
  const ranges: { low: bigint; high: bigint; row: Row }[] = [];
  for (const row of rows) {
    const [head] = row;
    if (head.kind === "product") addTo(products, head.def, row);
    else if (head.kind === "range") ranges.push({ low: head.low, high: head.high, row });
  }
  ranges.sort((a, b) => Number(a.low - b.low));
  // Ranges are asked about in rising order, `true` and `false` aside, so one sweep serves them all.
  let [open, started, lastLow]: [typeof ranges, number, bigint | undefined] = [[], 0, undefined];
  return (constructor) => {
    if (constructor.kind === "product") return products.get(constructor.def) ?? [];
    if (constructor.kind === "slice") return rows.filter(([head]) => coversSlice(head, constructor));
    if (constructor.kind !== "range") return [];
    if (lastLow !== undefined && constructor.low < lastLow) [open, started] = [[], 0];
    lastLow = constructor.low;
    for (; started < ranges.length && ranges[started].low <= constructor.low; started++) open.push(ranges[started]);
    open = open.filter(({ high }) => constructor.high <= high);
    return open.map(({ row }) => row);
  };
}

function coversSlice(head: Pattern, { fields, rest }: Pattern & { kind: "slice" }): boolean {
  if (head.kind !== "slice") return false;
  if (head.rest !== undefined) return head.fields.length <= fields.length;
  return rest === undefined && head.fields.length === fields.length;
}

/** The row with its first pattern, which covers the constructor, replaced by that pattern's fields. */
export function specialise([head, ...tail]: Row, constructor: Pattern): Row {
  const given = "fields" in head ? head.fields : [];
  const gap = Array.from({ length: arityOf(constructor) - given.length }, () => ANY);
  const at = head.kind === "slice" ? (head.rest ?? 0) : 0;
  return [...given.slice(0, at), ...gap, ...given.slice(at), ...tail];
}

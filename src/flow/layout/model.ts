/** How values lie in memory. */
import type { DefId } from "../../names";
import type { TyId } from "../../types";

/** An integer inside a value that is always from `start` to `end`. The range may wrap around. */
export interface Niche {
  readonly offset: number;
  readonly size: number;
  readonly start: bigint;
  readonly end: bigint;
}

export interface FieldLayout {
  readonly ty: TyId;
  readonly offset: number;
}

export interface VariantLayout {
  /** Absent for a tuple or closure. */
  readonly def?: DefId;
  /** In the order of declaration. */
  readonly fields: readonly FieldLayout[];
  /** What the tag holds for this variant. Absent for the one whose data holds the tag, and one that needs none. */
  readonly tag?: bigint;
  readonly isEmpty: boolean;
}

export interface Layout {
  /** Of an unsized type, only the part before its tail. */
  readonly size: number;
  readonly align: number;
  /** One for a struct, union, tuple or closure; none for primitives, pointers and arrays. */
  readonly variants: readonly VariantLayout[];
  readonly tag?: { readonly offset: number; readonly size: number };
  /** The one with most room. */
  readonly niche?: Niche;
  /** It has no values. */
  readonly isEmpty?: boolean;
  readonly unsized?: boolean;
}

export interface Repr {
  readonly c: boolean;
  /** The size of an enum's tag. */
  readonly integer?: number;
  readonly pack: number;
  readonly align: number;
}

export const DEFAULT_REPR: Repr = { c: false, pack: Infinity, align: 1 };

export function alignUp(offset: number, align: number): number {
  return Math.ceil(offset / align) * align;
}

export function wrapTo(size: number, value: bigint): bigint {
  return BigInt.asUintN(size * 8, value);
}

/** How many bit patterns the niche leaves unused. */
export function roomIn(niche: Niche | undefined): bigint {
  return niche ? wrapTo(niche.size, niche.start - niche.end - 1n) : 0n;
}

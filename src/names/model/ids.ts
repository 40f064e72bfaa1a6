/**
 * Ids of definitions and of the texts they are written in.
 *
 * Invariant: an id is a crate and an index within that crate, so the ids in a frozen block mean the same
 * in every process. A workspace item keeps its id through edits elsewhere in its file.
 */
import type { Id } from "../../base/ids";
import type { CrateId } from "../../inputs/crate-graph";

/** A module, item, associated item, enum variant, macro, block that holds items, or primitive type. */
export type DefId = Id<"Def">;
/** A file, a macro expansion or one item's body, as seen by one crate. */
export type SourceId = Id<"Source">;

const IDS_PER_CRATE = 2 ** 21;

export function makeId<T extends DefId | SourceId>(crate: CrateId, index: number): T {
  return (crate * IDS_PER_CRATE + index) as T;
}

/** Not for primitive types, which belong to no crate. */
export function crateOf(id: DefId | SourceId): CrateId {
  return Math.floor(id / IDS_PER_CRATE) as CrateId;
}

export function indexOf(id: DefId | SourceId): number {
  return id % IDS_PER_CRATE;
}

export function rootModule(crate: CrateId): DefId {
  return makeId<DefId>(crate, 0);
}

export function rootSource(crate: CrateId): SourceId {
  return makeId<SourceId>(crate, 0);
}

/** `PUBLIC`, or the module outside of which the thing is hidden. */
export type Visibility = DefId;
export const PUBLIC = -1 as Visibility;

// prettier-ignore
export const INTEGER_PRIMITIVES = [
  "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize",
] as const;
export const FLOAT_PRIMITIVES = ["f16", "f32", "f64", "f128"] as const;
export const PRIMITIVES = ["bool", "char", "str", ...INTEGER_PRIMITIVES, ...FLOAT_PRIMITIVES] as const;
export type PrimitiveName = (typeof PRIMITIVES)[number];

const FIRST_PRIMITIVE = -100;
const PRIMITIVE_IDS = new Map<string, DefId>(
  PRIMITIVES.map((name, index) => [name, (FIRST_PRIMITIVE + index) as DefId]),
);

export function primitiveId(name: PrimitiveName): DefId;
export function primitiveId(name: string): DefId | undefined;
export function primitiveId(name: string): DefId | undefined {
  return PRIMITIVE_IDS.get(name);
}

export function isPrimitive(def: DefId): boolean {
  return def < 0;
}

export function primitiveName(def: DefId): PrimitiveName {
  return PRIMITIVES[def - FIRST_PRIMITIVE];
}

/**
 * The outermost constructor of a type, by which impls are indexed: the id of a struct, enum, union, extern
 * type or primitive, that of the trait in `dyn Trait`, or one of `Head`.
 */
export type TypeHead = number;
export const Head = {
  /** A type parameter, a projection, or something unresolved: such an impl may apply to any type. */
  any: -2,
  reference: -3,
  pointer: -4,
  slice: -5,
  array: -6,
  tuple: -7,
  fnPointer: -8,
  never: -9,
} as const;

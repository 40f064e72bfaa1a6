/**
 * Types, constants and predicates, interned so that `===` compares them. Lifetimes are erased.
 *
 * Invariant: whatever contains an inference variable has a negative id and lives in a scratch table,
 * which is emptied when the outermost `withVariables` ends. No such id may leave that call.
 *
 * A type that mentions a definition, such as `&Vec<u8>`, belongs to the database that the definition is from, and is
 * freed with it. The few that mention none, such as `&[u8]`, are shared by all databases of the thread.
 */
import type { Id } from "../../base/ids";
import type { Db } from "../../inputs/db";
import type { ExprId } from "../../names/model/body";
import type { DefId, PrimitiveName } from "../../names/model/ids";
import { defineState } from "../../query";
import { Slots, TypeTable } from "./type-table";

export type TyId = Id<"Ty">;
/** A `traitRef` or an `equals`. */
export type Predicate = TyId;

interface Node<Kind extends string> {
  readonly kind: Kind;
  /** Every type or constant directly inside this one. */
  readonly args: readonly TyId[];
}
interface OfDef<Kind extends string> extends Node<Kind> {
  readonly def: DefId;
}

export const VariableSort = { general: 0, integer: 1, float: 2 } as const;
export type VariableSort = (typeof VariableSort)[keyof typeof VariableSort];

export type Ty =
  | Node<"unknown">
  | Node<"never">
  | (OfDef<"primitive"> & { readonly text: PrimitiveName })
  /** A struct, enum, union or extern type. `args` follows `genericsOf(def)`, here and below. */
  | OfDef<"adt">
  /** `args` is [pointee]. */
  | (Node<"ref"> & { readonly mutable: boolean })
  | (Node<"pointer"> & { readonly mutable: boolean })
  /** `args` is [element]. */
  | Node<"slice">
  /** `args` is [element, length]. */
  | Node<"array">
  | Node<"tuple">
  /** A function, or the constructor of a tuple struct or variant. */
  | OfDef<"fnDef">
  /** `args` is the parameters, then the result. `text` is what precedes `fn`, then "..." if variadic. */
  | (Node<"fnPointer"> & { readonly text: string })
  /** Expression `index` in the body of `def`. `args` is [a `fnPointer`]; an async closure returns an `asyncBlock`. */
  | (OfDef<"closure"> & { readonly index: ExprId })
  /** `args` is [output]. Both have more once they are opened: see `solver/contents.ts`. */
  | (OfDef<"asyncBlock"> & { readonly index: ExprId })
  /** A type or const parameter declared by `def`, at `index` in `genericsOf(def).params`. */
  | (OfDef<"param"> & { readonly index: number })
  /** An associated type. `args` is `Self`, the trait's arguments, then its own. */
  | OfDef<"projection">
  /** The `index`th `impl Trait` in the result of function `def`; for an `async fn`, the last is its future. */
  | (OfDef<"opaque"> & { readonly index: number })
  /** `args` holds predicates on `DYN_SELF`: the principal trait, its `equals`, then auto traits. */
  | Node<"dyn">
  | Node<"dynSelf">
  /** `text` is a decimal integer, `true`, `false` or a quoted character; `_` is unevaluated and equals any constant. */
  | (Node<"const"> & { readonly text: string })
  /** The predicate that `args[0]` implements trait `def` with the remaining arguments. */
  | OfDef<"traitRef">
  /** The predicate that the projection `args[0]` is `args[1]`. */
  | Node<"equals">
  /** A result has no variable, and a canonical one only where it says so. `def` holds a `VariableSort`. */
  | (Node<"variable"> & { readonly index: number; readonly def: VariableSort })
  | (Node<"canonical"> & { readonly index: number; readonly def: VariableSort });

export type TyKind = Ty["kind"];
type KindOfDef = Exclude<Extract<Ty, { def: DefId }>["kind"], "primitive">;

/** What occurs anywhere inside a type. */
export const Has = {
  unknown: 1,
  param: 2,
  projection: 4,
  opaque: 8,
  canonical: 16,
  dynSelf: 32,
  dyn: 64,
  slice: 128,
  closure: 256,
  asyncBlock: 512,
  fnDef: 1024,
} as const;

/** The one shape that every kind has in memory, which keeps property access monomorphic. */
export interface RawTy {
  readonly kind: TyKind;
  readonly def: DefId;
  readonly index: number;
  readonly mutable: boolean;
  readonly text: string;
  readonly args: readonly TyId[];
  readonly flags: number;
  /** The number of nodes when written out, capped. */
  readonly size: number;
  /** The table of the database that it belongs to, even while it stands in the scratch table. */
  readonly home: TypeTable;
  readonly hash: number;
  next: number;
}

// prettier-ignore
const KINDS: readonly TyKind[] = [
  "unknown", "never", "primitive", "adt", "ref", "pointer", "slice", "array", "tuple", "fnDef", "fnPointer", "closure",
  "asyncBlock", "param", "projection", "opaque", "dyn", "dynSelf", "const", "traitRef", "equals", "variable",
  "canonical",
];
const KINDS_OF_DEFS: ReadonlySet<TyKind> = new Set<KindOfDef>([
  "adt",
  "fnDef",
  "closure",
  "asyncBlock",
  "param",
  "projection",
  "opaque",
  "traitRef",
]);
const KIND_CODES = new Map(KINDS.map((kind, code) => [kind, code]));
const OWN_FLAGS = KINDS.map((kind) => (Has as Partial<Record<TyKind, number>>)[kind] ?? 0);
const MAX_SIZE = 1 << 24;

const lastingSlots = new Slots();
const lastingNodes = lastingSlots.nodes;
const shared = new TypeTable(lastingSlots);
const scratch = new TypeTable(new Slots());
const scratchNodes = scratch.slots.nodes;
let openScopes = 0;

const droppedDatabases = new FinalizationRegistry<TypeTable>((table) => table.release());

const tableOf = defineState((db: Db): TypeTable => {
  const table = new TypeTable(lastingSlots);
  droppedDatabases.register(db, table);
  return table;
});

/** How many types this thread holds, in all its databases. */
export function internedTypeCount(): number {
  return lastingSlots.used;
}

export function rawTy(id: TyId): RawTy {
  return id >= 0 ? lastingNodes[id] : scratchNodes[~id];
}

export const tyData = rawTy as (id: TyId) => Ty;

/** The number of nodes that the type has when written out, capped. */
export function writtenSize(id: TyId): number {
  return rawTy(id).size;
}

export function has(id: TyId, flags: number): boolean {
  return (rawTy(id).flags & flags) !== 0;
}

export function withVariables<T>(work: () => T): T {
  openScopes++;
  try {
    return work();
  } finally {
    if (--openScopes === 0) scratch.reset();
  }
}

/** For the kinds that refer to no definition. */
export function intern(kind: TyKind, args: readonly TyId[], def = 0, index = 0, mutable = false, text = ""): TyId {
  return internAt(shared, kind, args, def, index, mutable, text);
}

export function internOfDef(db: Db, kind: KindOfDef, args: readonly TyId[], def: DefId, index = 0): TyId {
  return internAt(tableOf(db), kind, args, def, index, false, "");
}

/** The same type but for what is directly inside it. */
export function withArgs(ty: TyId, args: readonly TyId[]): TyId {
  const { kind, def, index, mutable, text, home } = rawTy(ty);
  // `&T` belongs to a database through `T` alone, so `&u8` must leave it.
  return internAt(KINDS_OF_DEFS.has(kind) ? home : shared, kind, args, def, index, mutable, text);
}

function internAt(
  home: TypeTable,
  kind: TyKind,
  args: readonly TyId[],
  def: number,
  index: number,
  mutable: boolean,
  text: string,
): TyId {
  const code = KIND_CODES.get(kind) ?? 0;
  let hash = Math.imul(def ^ (code << 24), 0x9e3779b1) ^ Math.imul(index + (mutable ? 7919 : 0), 0x85ebca6b);
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  let temporary = kind === "variable";
  for (let at = 0; at < args.length; at++) {
    if (args[at] < 0) temporary = true;
    if (home === shared) home = rawTy(args[at]).home;
    hash = Math.imul((hash ^ (hash >>> 15)) + args[at], 0x2c1b3c6d);
  }
  hash = (hash ^ (hash >>> 16)) & 0x3fffffff;

  const table = temporary ? scratch : home;
  const { nodes } = table.slots;
  for (let link = table.buckets[hash & (table.buckets.length - 1)]; link !== 0;) {
    const node = nodes[link - 1];
    const sameHead = node.hash === hash && node.kind === kind && node.def === def && node.index === index;
    if (sameHead && node.mutable === mutable && node.text === text && node.home === home && sameIds(node.args, args)) {
      return (temporary ? -link : link - 1) as TyId;
    }
    link = node.next;
  }

  let flags = OWN_FLAGS[code];
  let size = 1;
  for (let at = 0; at < args.length; at++) {
    const child = rawTy(args[at]);
    flags |= child.flags;
    size = Math.min(size + child.size, MAX_SIZE);
  }
  if (kind === "dyn") flags &= ~Has.dynSelf;
  const added = table.add({ kind, def: def as DefId, index, mutable, text, args, flags, size, home, hash, next: 0 });
  return (temporary ? ~added : added) as TyId;
}

function sameIds(a: readonly TyId[], b: readonly TyId[]): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

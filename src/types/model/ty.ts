/**
 * Types, constants and predicates, interned so that `===` compares them. Lifetimes are erased.
 *
 * Invariant: whatever contains an inference variable has a negative id and lives in a scratch table,
 * which is emptied when the outermost `withVariables` ends. No such id may leave that call.
 */
import type { Id } from "../../base/ids";
import type { ExprId } from "../../names/model/body";
import type { DefId, PrimitiveName } from "../../names/model/ids";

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
  /** `args` is [output]. */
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
  /** The last three never appear in results. `def` holds a `VariableSort`. */
  | (Node<"variable"> & { readonly index: number; readonly def: VariableSort })
  | (Node<"canonical"> & { readonly index: number; readonly def: VariableSort })
  | (OfDef<"goal"> & { readonly index: DefId; readonly mutable: boolean });

export type TyKind = Ty["kind"];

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
  readonly hash: number;
  next: number;
}

// prettier-ignore
const KINDS: readonly TyKind[] = [
  "unknown", "never", "primitive", "adt", "ref", "pointer", "slice", "array", "tuple", "fnDef", "fnPointer", "closure",
  "asyncBlock", "param", "projection", "opaque", "dyn", "dynSelf", "const", "traitRef", "equals", "variable",
  "canonical", "goal",
];
const KIND_CODES = new Map(KINDS.map((kind, code) => [kind, code]));
const OWN_FLAGS = KINDS.map((kind) => (Has as Partial<Record<TyKind, number>>)[kind] ?? 0);
const MAX_SIZE = 1 << 24;
const INITIAL_BUCKETS = 1024;

class TypeTable {
  nodes: RawTy[] = [];
  /** One more than the index of the first node in each chain. */
  buckets = new Int32Array(INITIAL_BUCKETS);

  add(node: RawTy): number {
    this.nodes.push(node);
    if (this.nodes.length <= this.buckets.length) this.link(node, this.nodes.length - 1);
    else {
      this.buckets = new Int32Array(this.buckets.length * 4);
      this.nodes.forEach((each, index) => this.link(each, index));
    }
    return this.nodes.length - 1;
  }

  clear(): void {
    if (this.nodes.length === 0) return;
    this.nodes.length = 0;
    if (this.buckets.length === INITIAL_BUCKETS) this.buckets.fill(0);
    else this.buckets = new Int32Array(INITIAL_BUCKETS);
  }

  private link(node: RawTy, index: number): void {
    const bucket = node.hash & (this.buckets.length - 1);
    node.next = this.buckets[bucket];
    this.buckets[bucket] = index + 1;
  }
}

const lasting = new TypeTable();
const scratch = new TypeTable();
let openScopes = 0;

export function rawTy(id: TyId): RawTy {
  return id >= 0 ? lasting.nodes[id] : scratch.nodes[~id];
}

export const tyData = rawTy as (id: TyId) => Ty;

export function has(id: TyId, flags: number): boolean {
  return (rawTy(id).flags & flags) !== 0;
}

export function withVariables<T>(work: () => T): T {
  openScopes++;
  try {
    return work();
  } finally {
    if (--openScopes === 0) scratch.clear();
  }
}

export function intern(kind: TyKind, args: readonly TyId[], def = 0, index = 0, mutable = false, text = ""): TyId {
  const code = KIND_CODES.get(kind) ?? 0;
  let hash = Math.imul(def ^ (code << 24), 0x9e3779b1) ^ Math.imul(index + (mutable ? 7919 : 0), 0x85ebca6b);
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  let temporary = kind === "variable";
  for (let at = 0; at < args.length; at++) {
    if (args[at] < 0) temporary = true;
    hash = Math.imul((hash ^ (hash >>> 15)) + args[at], 0x2c1b3c6d);
  }
  hash = (hash ^ (hash >>> 16)) & 0x3fffffff;

  const table = temporary ? scratch : lasting;
  for (let link = table.buckets[hash & (table.buckets.length - 1)]; link !== 0;) {
    const node = table.nodes[link - 1];
    const sameHead = node.hash === hash && node.kind === kind && node.def === def && node.index === index;
    if (sameHead && node.mutable === mutable && node.text === text && sameIds(node.args, args)) {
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
  const added = table.add({ kind, def: def as DefId, index, mutable, text, args, flags, size, hash, next: 0 });
  return (temporary ? ~added : added) as TyId;
}

function sameIds(a: readonly TyId[], b: readonly TyId[]): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

/**
 * The typed control-flow graph of a body.
 *
 * Invariant: a body and the closures and async blocks inside it each have a graph, and all share one table of
 * locals. A closure's graph names outer variables directly, which is how its captures are found.
 */
import type { Id } from "../../base/ids";
import type { BinaryOperator, BindingId, Body, DefId, ExprId, Literal, PatId } from "../../names";
import type { BodyNode, InferenceResult, ItemRef, TyId } from "../../types";

/** The first locals are the body's bindings, under the same numbers. */
export type LocalId = Id<"Local">;
export type BlockId = Id<"Block">;

export interface Local {
  readonly ty: TyId;
  /** The graph that declares it; undefined for a binding in code that could not be lowered. */
  graph: Graph | undefined;
  /** For a variable, the `rank` of the block that declares it. */
  declaredAt?: number;
  /** For a temporary, the expression whose value it holds. */
  readonly expr?: ExprId;
  /** For the `&` from an overloaded `*` or `[]` where a `&mut` was wanted: the type that has none to give. */
  lentBy?: TyId;
}

/** `ty` is the type after the step. */
export type Projection = { readonly ty: TyId } & (
  | { readonly kind: "deref"; readonly pointer: "shared" | "mutable" | "raw" | "box" }
  /** `owner` is the struct, union or variant; absent for a tuple. */
  | { readonly kind: "field"; readonly index: number; readonly owner: DefId | undefined }
  | { readonly kind: "index"; readonly index: LocalId }
  /** A negative `index` counts from the end. The pattern shows that there are at least `leastLength` elements. */
  | { readonly kind: "element"; readonly index: number; readonly leastLength?: number }
  | { readonly kind: "subslice"; readonly prefix: number; readonly suffix: number }
);

export interface Place {
  readonly local: LocalId;
  readonly path: readonly Projection[];
  readonly written?: Written;
}

/** An expression that stands for the first `depth` steps of a place. Innermost last. */
export interface Written {
  readonly expr: ExprId;
  readonly depth: number;
  readonly inner: Written | undefined;
}

export type Constant =
  | { readonly kind: "literal"; readonly literal: Literal }
  /** A named constant. */
  | { readonly kind: "item"; readonly item: ItemRef }
  /** A const parameter. */
  | { readonly kind: "param"; readonly param: TyId }
  | { readonly kind: "staticAddress"; readonly def: DefId }
  /** `()` or a function item: the type says it all. */
  | { readonly kind: "zeroSized" | "unknown" };

export type Operand =
  /** `peek` gives a match guard the bits of a value that is moved only once the guard has passed. */
  | { readonly kind: "copy" | "move" | "peek"; readonly place: Place }
  /** `expr` is given where it is written out. */
  | { readonly kind: "constant"; readonly constant: Constant; readonly ty: TyId; readonly expr?: ExprId };

export type Rvalue =
  | { readonly kind: "use" | "await"; readonly operands: readonly [Operand] }
  | {
      readonly kind: "borrow";
      readonly place: Place;
      readonly mutable: boolean;
      readonly raw?: boolean;
      /** An implicit `&mut` for a call, which lets the other arguments still read the place. */
      readonly twoPhase?: boolean;
      /** It only lets a match guard look. The arm borrows again. */
      readonly forGuard?: boolean;
    }
  | { readonly kind: "unary"; readonly operator: "-" | "!"; readonly operands: readonly [Operand] }
  | { readonly kind: "binary"; readonly operator: BinaryOperator; readonly operands: readonly [Operand, Operand] }
  /** To the type of the place assigned. */
  | { readonly kind: "cast" | "unsize" | "repeat"; readonly operands: readonly [Operand] }
  /** A tuple or array, or the struct or variant `owner`. A union has one operand, for its field `active`. */
  | {
      readonly kind: "aggregate";
      readonly owner?: DefId;
      readonly active?: number;
      readonly operands: readonly Operand[];
    }
  /** One operand for each capture. */
  | { readonly kind: "closure"; readonly expr: ExprId; readonly operands: readonly Operand[] }
  /** The first operand is the function. */
  | { readonly kind: "call"; readonly operands: readonly Operand[] }
  | { readonly kind: "isVariant"; readonly place: Place; readonly variant: DefId }
  | { readonly kind: "length"; readonly place: Place }
  /** Compares a place with the value of a literal or constant pattern. */
  | { readonly kind: "test"; readonly place: Place; readonly operator: BinaryOperator; readonly value: Operand }
  /** Something whose uses of its operands are known, but not its value. */
  | { readonly kind: "opaque"; readonly what: string; readonly operands: readonly Operand[] };

export type Instruction = { readonly at: BodyNode } &
  /** `initial` is false where the program says `=`. */
  (
    | { readonly kind: "assign"; readonly place: Place; readonly value: Rvalue; readonly initial: boolean }
    /** Names a place without touching it, as `let _ = place` does. `pat` is then matched against it. */
    | { readonly kind: "mention"; readonly place: Place; readonly pat?: PatId }
    /** The scope of these locals ends, in this order. Each is dropped if it still holds a value. */
    | { readonly kind: "drop"; readonly locals: () => readonly LocalId[] }
  );

/** The ranks of the blocks that make up one round of a loop. */
export interface Loop {
  readonly first: number;
  last: number;
  readonly outer: Loop | undefined;
}

export interface Block {
  readonly instructions: Instruction[];
  /** With a condition, where to go if true and if false. Without any target, control returns or never gets here. */
  targets: readonly BlockId[];
  condition: LocalId | undefined;
  returns: boolean;
  /** Its place in the order of evaluation. Only the jump to a loop's next round leads to a rank that is no higher. */
  rank: number;
  /** The innermost around it. */
  loop: Loop | undefined;
}

export interface Graph {
  /** The closure or async block; undefined for the body itself. */
  readonly closure: ExprId | undefined;
  readonly params: LocalId[];
  readonly result: LocalId;
  /** The first is the entry. Unreachable code is kept. */
  readonly blocks: Block[];
}

/** Just before an instruction, or at the end of the block. */
export interface Point {
  readonly graph: Graph;
  readonly block: BlockId;
  readonly index: number;
}

/** `unique` is a mutable borrow of what an outer `&mut` points to, which needs no `mut` on the variable. */
export type CaptureMode = "ref" | "unique" | "refMut" | "value";

export interface Capture {
  readonly binding: BindingId;
  readonly place: Place;
  readonly ty: TyId;
  readonly mode: CaptureMode;
  /** The expressions inside the closure that name the variable. */
  readonly uses: readonly ExprId[];
}

export interface Guard {
  readonly start: Point;
  /** Where it has passed. */
  readonly end: Point;
  /** What the patterns of its `match` look at, which it must leave as it is. */
  readonly tested: readonly Place[];
}

export interface Flow {
  readonly body: Body;
  readonly types: InferenceResult;
  readonly locals: readonly Local[];
  /** The first is the body's own. */
  readonly graphs: readonly Graph[];
  readonly captures: ReadonlyMap<ExprId, readonly Capture[]>;
  /** Where each expression ends. For `break`, `continue` and `return`, just before the jump. */
  readonly ends: readonly (Point | undefined)[];
  /** The place that each expression names, or where its value is put before any adjustment. A constant may have none. */
  readonly places: readonly (Place | undefined)[];
  /** Where each `let` statement ends, by its pattern. */
  readonly letEnds: ReadonlyMap<PatId, Point>;
  readonly guards: readonly Guard[];
  /** False if anything was unknown, missing or mismatched. The graph is then a best effort that proves nothing. */
  readonly certain: boolean;
}

export function typeOfPlace(locals: readonly Local[], { local, path }: Place): TyId {
  return path.length > 0 ? path[path.length - 1].ty : locals[local].ty;
}

export function wholeLocal(local: LocalId | BindingId): Place {
  return { local: local as LocalId, path: [] };
}

export function project(place: Place, step: Projection): Place {
  return { local: place.local, path: [...place.path, step], written: place.written };
}

/** The expression that names the variable or temporary at the root of a place. */
export function rootExpr({ written }: Place): ExprId | undefined {
  while (written?.inner) written = written.inner;
  return written?.expr;
}

/** Whether the steps lead out of the variable's own storage. A box owns its contents, so it does not count. */
export function isBehindPointer(path: readonly Projection[]): boolean {
  return path.some((step) => step.kind === "deref" && step.pointer !== "box");
}

function sameStep(a: Projection, b: Projection): boolean {
  if (a.kind === "field") return b.kind === "field" && a.index === b.index && a.owner === b.owner;
  if (a.kind === "element") return b.kind === "element" && a.index === b.index;
  return a.kind === "deref" && b.kind === "deref";
}

/** Whether `inner` is certainly `outer` or a part of it. */
export function contains(outer: Place, inner: Place): boolean {
  if (outer.local !== inner.local || outer.path.length > inner.path.length) return false;
  return outer.path.every((step, at) => sameStep(step, inner.path[at]));
}

export function mayOverlap(a: Place, b: Place): boolean {
  if (a.local !== b.local) return false;
  return a.path.every((step, at) => {
    const other = b.path[at];
    return other?.kind !== step.kind || (step.kind !== "field" && step.kind !== "element") || sameStep(step, other);
  });
}

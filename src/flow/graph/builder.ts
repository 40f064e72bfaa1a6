/** The state of lowering one body: the block being filled, the open scopes and the targets of jumps. */
import { isOneOf } from "../../base/tags";
import type { Db } from "../../inputs/db";
import {
  type BindingId,
  type Body,
  type DefId,
  type ExprId,
  type PatId,
  type Scope,
  crateOf,
  kindOf,
  langItem,
  scopeOf,
} from "../../names";
import {
  BOOL,
  type BodyNode,
  type InferenceResult,
  type ItemRef,
  type TyId,
  UNIT,
  UNKNOWN,
  fnDefTy,
  hasUnknown,
  isMutableRef,
  langNameOf,
  mayHaveUnseenImpls,
  pointerTy,
  predicatesOf,
  refTy,
  tyData,
} from "../../types";
import { implementsLang, isBox, isEmptyType } from "../type-facts";
import type { BlockId, Capture, Graph, Guard, Local, LocalId, Loop, Operand, Place, Point, Rvalue } from "./model";
import { project, typeOfPlace, wholeLocal } from "./model";
import { type DropScope, Scopes } from "./scopes";

export interface JumpTarget {
  readonly block: BlockId;
  /** How many scopes stay open. */
  readonly depth: number;
}

export interface BreakTarget {
  readonly exit: JumpTarget;
  readonly repeat?: JumpTarget;
  readonly result: Place;
}

/** What is set aside while a closure is lowered. */
interface Frame {
  readonly graph: Graph;
  block: BlockId;
  loop: Loop | undefined;
  readonly scopes: Scopes;
  /** The innermost is where a temporary goes. Blocks are not among them, as the temporaries of a tail outlive it. */
  readonly temporaryScopes: DropScope[];
  /** The innermost `try` block, where `?` leads. */
  tryBlock?: BreakTarget;
}

export const UNIT_VALUE: Operand = { kind: "constant", constant: { kind: "zeroSized" }, ty: UNIT };

export class Builder {
  readonly locals: Local[];
  readonly graphs: Graph[] = [];
  readonly captures = new Map<ExprId, readonly Capture[]>();
  readonly ends: (Point | undefined)[];
  readonly places: (Place | undefined)[] = [];
  readonly letEnds = new Map<PatId, Point>();
  readonly guards: Guard[] = [];
  /** The places that patterns have tested so far. */
  readonly tested: Place[] = [];
  readonly breakTargets = new Map<ExprId, BreakTarget>();
  /** Expressions whose temporary lives longer than its statement, and the scope that it ends with. */
  readonly extended = new Map<ExprId, DropScope>();
  /** Blocks that stand where a borrow would be extended, and the scope that their `super let` ends with. */
  readonly extendingBlocks = new Map<ExprId, DropScope>();
  readonly edition: number;
  /** In a constant, a static or a `const` block. */
  isConstant: boolean;
  scope: Scope;
  certain: boolean;
  /** What new instructions are attributed to. */
  at: BodyNode;
  frame!: Frame;
  private blocksEntered = 0;
  private readonly copyable = new Map<TyId, boolean>();
  /** The solver is not asked about every type, so it could not tell of `where (A, B): Copy`. */
  private readonly assumedCopy: readonly TyId[];
  private readonly empty = new Map<TyId, boolean>();

  constructor(
    readonly db: Db,
    readonly body: Body,
    readonly types: InferenceResult,
  ) {
    this.locals = body.bindings.map((_, binding) => ({ ty: types.bindingTypes[binding] ?? UNKNOWN, graph: undefined }));
    this.ends = body.exprs.map(() => undefined);
    this.scope = scopeOf(db, body.owner);
    this.edition = db.crate(crateOf(body.owner)).edition;
    this.isConstant = kindOf(db, body.owner) !== "fn";
    this.at = { expr: body.root };
    this.assumedCopy = predicatesOf(db, body.owner).flatMap((clause) => {
      const data = tyData(clause);
      return data.kind === "traitRef" && langNameOf(db, data.def) === "copy" ? data.args[0] : [];
    });
    this.certain =
      types.errors.length === 0 &&
      !this.locals.some((local) => hasUnknown(local.ty)) &&
      !body.exprs.some((expr) => expr.kind === "missing") &&
      !body.pats.some((pat) => pat.kind === "missing");
  }

  /** Lowers a body, closure or async block. `fill` leaves the value in the place it is given. */
  buildGraph(closure: ExprId | undefined, returns: TyId, fill: (result: Place) => void): Graph {
    const outer = this.frame;
    const graph: Graph = { closure, params: [], result: this.locals.length as LocalId, blocks: [] };
    this.graphs.push(graph);
    this.frame = { graph, block: 0 as BlockId, loop: undefined, scopes: new Scopes(), temporaryScopes: [] };
    this.enter(this.newBlock());
    const result = this.temporary(returns);
    this.withTemporaries(() => fill(result));
    graph.blocks[this.frame.block].returns = true;
    this.frame = outer;
    return graph;
  }

  get point(): Point {
    const { graph, block } = this.frame;
    return { graph, block, index: graph.blocks[block].instructions.length };
  }

  newBlock(): BlockId {
    const { blocks } = this.frame.graph;
    blocks.push({ instructions: [], targets: [], condition: undefined, returns: false, rank: 0, loop: undefined });
    return (blocks.length - 1) as BlockId;
  }

  /** What follows goes to this block. */
  enter(id: BlockId): void {
    const block = this.frame.graph.blocks[id];
    block.rank = this.blocksEntered++;
    block.loop = this.frame.loop;
    this.frame.block = id;
  }

  /** The blocks that `fill` enters make one round. */
  withLoop(fill: () => void): void {
    const { frame } = this;
    const loop = (frame.loop = { first: this.blocksEntered, last: 0, outer: frame.loop });
    fill();
    loop.last = this.blocksEntered - 1;
    frame.loop = loop.outer;
  }

  /** Ends the current block. What follows goes to `next`. */
  goto(target: BlockId, next: BlockId = target): void {
    this.frame.graph.blocks[this.frame.block].targets = [target];
    this.enter(next);
  }

  /** Goes on in a new block if `condition` holds. */
  check(condition: Rvalue, otherwise: JumpTarget): void {
    const { local } = this.store(BOOL, condition);
    const block = this.frame.graph.blocks[this.frame.block];
    const passed = this.newBlock();
    let failed = otherwise.block;
    if (this.frame.scopes.hasLocalsAbove(otherwise.depth)) {
      this.enter((failed = this.newBlock()));
      this.jump(otherwise, passed);
    }
    block.condition = local;
    block.targets = [passed, failed];
    this.enter(passed);
  }

  /** A new block, to be reached with the scopes that are open now. */
  newTarget(): JumpTarget {
    return { block: this.newBlock(), depth: this.frame.scopes.depth };
  }

  jump(target: JumpTarget, next: BlockId = this.newBlock()): void {
    this.dropAbove(target.depth);
    this.goto(target.block, next);
  }

  return(): void {
    this.dropAbove(0);
    this.frame.graph.blocks[this.frame.block].returns = true;
    this.diverge();
  }

  /** What follows is unreachable. */
  diverge(): void {
    this.enter(this.newBlock());
  }

  withScope(fill: (scope: DropScope) => void): void {
    const { scopes } = this.frame;
    fill(scopes.push());
    this.dropAbove(scopes.depth - 1);
    scopes.pop();
  }

  /** A scope that also ends the temporaries made in it. */
  withTemporaries(fill: (scope: DropScope) => void): void {
    this.withScope((scope) => {
      this.frame.temporaryScopes.push(scope);
      fill(scope);
      this.frame.temporaryScopes.pop();
    });
  }

  private dropAbove(depth: number): void {
    const { scopes } = this.frame;
    if (scopes.hasLocalsAbove(depth)) this.drop(scopes.localsAbove(depth));
  }

  drop(locals: () => readonly LocalId[]): void {
    this.instructions.push({ kind: "drop", locals, at: this.at });
  }

  /** From here on, a variable is in scope. */
  declare(local: LocalId, scope?: DropScope): void {
    const { graph, block, scopes } = this.frame;
    this.locals[local].graph = graph;
    this.locals[local].declaredAt = graph.blocks[block].rank;
    scopes.add(local, scope);
  }

  private get instructions(): Graph["blocks"][number]["instructions"] {
    return this.frame.graph.blocks[this.frame.block].instructions;
  }

  /** In no scope: for a value that is consumed at once. */
  temporary(ty: TyId, expr?: ExprId): Place {
    if (hasUnknown(ty)) this.certain = false;
    return wholeLocal((this.locals.push({ ty, graph: this.frame.graph, expr }) - 1) as LocalId);
  }

  /** It joins its scope once it is filled, so in `lock().iter()` the iterator is dropped before the guard. */
  scopedTemporary(ty: TyId, expr: ExprId, fill: (place: Place) => void): Place {
    const place = this.temporary(ty, expr);
    fill(place);
    this.frame.scopes.add(place.local, this.extended.get(expr) ?? this.frame.temporaryScopes.at(-1));
    return place;
  }

  assign(place: Place, value: Rvalue, initial = true): void {
    this.instructions.push({ kind: "assign", place, value, initial, at: this.at });
  }

  assignOperand(place: Place, operand: Operand, initial = true): void {
    this.assign(place, { kind: "use", operands: [operand] }, initial);
  }

  mention(place: Place, pat?: PatId): void {
    this.instructions.push({ kind: "mention", place, pat, at: this.at });
  }

  store(ty: TyId, value: Rvalue): Place {
    const place = this.temporary(ty);
    this.assign(place, value);
    return place;
  }

  evaluate(ty: TyId, value: Rvalue): Operand {
    return { kind: "move", place: this.store(ty, value) };
  }

  borrow(place: Place, mutable: boolean, options?: { raw?: boolean; twoPhase?: boolean }): Operand {
    const ty = (options?.raw ? pointerTy : refTy)(this.typeOf(place), mutable);
    return this.evaluate(ty, { kind: "borrow", place, mutable, ...options });
  }

  call(result: Place, callee: ItemRef | Operand | undefined, args: readonly Operand[]): void {
    if (!callee) return this.assign(result, this.unknown(args));
    const ty = "def" in callee ? fnDefTy(this.db, callee.def, callee.args) : UNKNOWN;
    const first: Operand = "def" in callee ? { kind: "constant", constant: { kind: "zeroSized" }, ty } : callee;
    this.assign(result, { kind: "call", operands: [first, ...args] });
    if (this.isEmpty(this.typeOf(result))) this.diverge();
  }

  unknown(operands: readonly Operand[] = []): Rvalue {
    this.certain = false;
    return { kind: "opaque", what: "code that has an error or an unknown type", operands };
  }

  typeOf(place: Place): TyId {
    return typeOfPlace(this.locals, place);
  }

  /** For a closure that has not been lowered yet, whose own variables are therefore in no graph. */
  isOuter(binding: BindingId): boolean {
    return this.locals[binding].graph !== undefined;
  }

  exprType(expr: ExprId): TyId {
    return this.types.exprTypes[expr] ?? UNKNOWN;
  }

  lang(name: string): DefId | undefined {
    return langItem(this.db, crateOf(this.body.owner), name);
  }

  consume(place: Place): Operand {
    return { kind: this.isCopy(this.typeOf(place)) ? "copy" : "move", place };
  }

  /** A built-in `*`. */
  deref(place: Place): Place {
    const ty = this.typeOf(place);
    const { kind, args } = tyData(ty);
    if (kind === "ref")
      return project(place, { kind: "deref", pointer: isMutableRef(ty) ? "mutable" : "shared", ty: args[0] });
    if (isBox(this.db, ty)) return project(place, { kind: "deref", pointer: "box", ty: args[0] });
    if (kind !== "pointer") this.certain = false;
    return project(place, { kind: "deref", pointer: "raw", ty: kind === "pointer" ? args[0] : UNKNOWN });
  }

  isCopy(ty: TyId): boolean {
    const data = tyData(ty);
    const { kind, args } = data;
    if (kind === "primitive" || kind === "pointer" || kind === "fnDef" || kind === "never") return true;
    if (this.assumedCopy.includes(ty)) return true;
    if (kind === "ref") return !data.mutable;
    if (kind === "tuple") return args.every((element) => this.isCopy(element));
    const captures = kind === "closure" && data.def === this.body.owner ? this.captures.get(data.index) : undefined;
    if (captures)
      return captures.every((each) => each.mode === "ref" || (each.mode === "value" && this.isCopy(each.ty)));
    let known = this.copyable.get(ty);
    if (known === undefined) {
      const answer = implementsLang(this.db, this.scope, ty, "copy");
      if (answer === "maybe" || (answer === "no" && this.mayHideCopy(ty))) this.certain = false;
      this.copyable.set(ty, (known = answer !== "no"));
    }
    return known;
  }

  /** A macro that failed may have been meant to implement `Copy`. */
  private mayHideCopy(ty: TyId): boolean {
    const data = tyData(ty);
    const { kind, args } = data;
    const isStandard = kind === "adt" && this.db.crate(crateOf(data.def)).origin === "std";
    if (kind === "array" || kind === "tuple" || isStandard) return args.some((arg) => this.mayHideCopy(arg));
    return isOneOf(kind, "adt", "param", "projection", "opaque") && mayHaveUnseenImpls(this.db, this.scope, ty);
  }

  private isEmpty(ty: TyId): boolean {
    let known = this.empty.get(ty);
    if (known === undefined) this.empty.set(ty, (known = isEmptyType(this.db, this.scope, ty)));
    return known;
  }
}

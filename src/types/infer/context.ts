/** The state of inferring one body. The rules live in the files beside this one, which all take it first. */
import type { Db } from "../../inputs/db";
import { scopeOf } from "../../names";
import type { Body, ExprId, PatId } from "../../names/model/body";
import type { DefId } from "../../names/model/ids";
import type { Scope } from "../../names/model/scopes";
import type { TypeRef } from "../../names/model/type-ref";
import { langOf } from "../lookup/autoderef";
import { UNKNOWN, hasUnknown, substitute } from "../model/build";
import type * as result from "../model/inference-result";
import { type Predicate, type TyId, rawTy } from "../model/ty";
import { genericsOf } from "../signatures/generics";
import { type Lowering, lowerTypeRef } from "../signatures/lower";
import { clausesOf, predicatesOf } from "../signatures/predicates";
import { isAutoTrait, langNameOf } from "../signatures/traits";
import { environmentAt } from "../solver/environment";
import { InferenceTable } from "../solver/table";
import { isOpenVariable, isVariable } from "../solver/unifier";
import { ambiguityAt } from "./ambiguity";
import type { Merger } from "./merging";

export interface Expectation {
  readonly ty: TyId;
  /** Whether the value will be coerced to `ty`. Otherwise that is only a hint, as under `&` or before `as`. */
  readonly firm: boolean;
  /** The hint is the target of a cast, which reaches a literal but not the branches of an `if`. */
  readonly cast?: boolean;
}

export interface Breakable {
  /** Absent for `while` and `for`, which take no value. */
  readonly merger: Merger | undefined;
  isLeft: boolean;
}

/** Where `return` and `?` lead: the function, a closure or an async block. */
export interface Exit {
  readonly ty: TyId;
  readonly merger: Merger;
}

export interface ClosureState {
  readonly expr: ExprId;
  readonly signature: TyId;
  /** What the bounds on its type ask for. */
  readonly kind: result.ClosureKind | undefined;
  /** Its uses of variables from outside, as `local` expressions. */
  readonly outerUses: readonly ExprId[];
}

export const NO_EXPR = -1 as ExprId;

export class Context {
  readonly table: InferenceTable;
  lowering: Lowering;

  readonly exprTypes: TyId[];
  readonly patTypes: TyId[];
  readonly bindingTypes: TyId[];
  readonly expectedTypes: TyId[];
  readonly adjustments = new Map<ExprId, readonly result.Adjustment[]>();
  readonly peeledReferences = new Map<PatId, readonly TyId[]>();
  readonly bindingModes = new Map<PatId, result.BindingMode>();
  readonly callees = new Map<ExprId, result.ItemRef>();
  readonly fields = new Map<ExprId, result.FieldRef>();
  readonly exprPaths = new Map<ExprId, result.ItemRef>();
  readonly patPaths = new Map<PatId, result.ItemRef>();
  readonly hiddenTypes: TyId[] = [];
  readonly requirements: result.Requirement[] = [];
  /** For a required predicate, its `Requirement.early`. */
  readonly earlyForms = new Map<Predicate, Predicate>();
  readonly errors: result.InferenceError[] = [];
  /** Whether a type or a bound has been unknown so far. */
  metUnknown = false;
  ambiguity: result.Ambiguity | undefined = undefined;

  /** Whether the code inferred so far in this branch never finishes. */
  diverges = false;
  exit: Exit | undefined;
  /** The type that `?` converts to inside a `try` block. */
  tryTarget: TyId | undefined;
  readonly breakables = new Map<ExprId, Breakable>();
  /** Set when a trait that has the wanted item was not found to be implemented. */
  lacksImpl = false;
  current = NO_EXPR;
  readonly parents: Int32Array;

  readonly closures: ClosureState[] = [];
  readonly casts: { operand: ExprId; target: TyId }[] = [];
  /** Variables that `!` was coerced to, and those known to be `Sized`. */
  readonly divergingVariables: TyId[] = [];
  readonly sizedVariables: TyId[] = [];
  /** The lengths in `[x; _]`, which is also what `include_bytes!` gives. */
  readonly lengthVariables: TyId[] = [];
  /** Places that are assigned to or borrowed mutably. */
  readonly mutatedPlaces = new Set<ExprId>();
  /** Undefined in a body without closures, where they do not matter. */
  readonly sharedReborrows: Set<ExprId> | undefined;
  /** Every `local` expression and binding pattern so far, in order. */
  readonly localUses: ExprId[] = [];
  readonly bindingPatterns: PatId[] = [];
  /** The binding patterns that each matched expression feeds. */
  readonly scrutinees = new Map<ExprId, readonly PatId[]>();

  constructor(
    readonly db: Db,
    readonly owner: DefId,
    readonly body: Body,
    readonly thorough: boolean,
  ) {
    const scope = scopeOf(db, owner);
    this.table = new InferenceTable(db, environmentAt(db, scope, { thorough }));
    this.lowering = { db, scope, fresh: () => this.table.fresh() };
    this.table.onFailure = (predicate) => this.keepEarlyForm(predicate);
    const unknowns = (count: number): TyId[] => new Array<TyId>(count).fill(UNKNOWN);
    const hasClosures = body.exprs.some(
      (it) => it.kind === "closure" || (it.kind === "block" && it.flavor === "async"),
    );
    this.sharedReborrows = hasClosures ? new Set() : undefined;
    this.exprTypes = unknowns(body.exprs.length);
    this.expectedTypes = unknowns(body.exprs.length);
    this.patTypes = unknowns(body.pats.length);
    this.bindingTypes = unknowns(body.bindings.length);
    this.parents = new Int32Array(body.exprs.length).fill(NO_EXPR);
  }

  get scope(): Scope {
    return this.lowering.scope;
  }

  enterModule(module: DefId): void {
    this.lowering = { ...this.lowering, scope: { module, owner: this.scope.owner } };
    this.table.environment = environmentAt(this.db, this.scope, { thorough: this.thorough });
  }

  lang(name: string): DefId | undefined {
    return langOf(this.table, name);
  }

  lowerType(type: TypeRef): TyId {
    const ty = this.table.normalize(lowerTypeRef(this.lowering, type));
    this.metUnknown ||= hasUnknown(ty);
    this.learnFromClauses(ty);
    return ty;
  }

  /** Given `struct Peek<I: Iterator<Item = T>, T>`, the `_` in a written `Peek<Chars, _>` is `char`. */
  private learnFromClauses(written: TyId): void {
    const { kind, def, args } = rawTy(written);
    if (written >= 0 || kind === "fnPointer" || kind === "dyn") return;
    for (const arg of args) this.learnFromClauses(arg);
    for (const clause of kind === "adt" ? predicatesOf(this.db, def) : []) {
      const normal = this.table.normalizePredicate(substitute(clause, args));
      if (normal < 0) this.table.require(normal);
    }
  }

  /** The type as far as it can be known now, resolved at the top. */
  known(ty: TyId): TyId {
    const top = this.table.shallow(ty);
    if (top >= 0) return top;
    this.table.settle();
    return this.table.shallow(top);
  }

  /** Like `known`, where the compiler goes no further without the type: before `.name`, `*`, `[]` or a call. */
  knownByNow(expr: ExprId, ty: TyId): TyId {
    const top = this.known(ty);
    if (isOpenVariable(top) && this.isComplete) this.ambiguity ??= ambiguityAt(this, expr, top);
    return top;
  }

  get isComplete(): boolean {
    return !this.metUnknown && this.errors.length === 0 && this.table.failures === 0;
  }

  /** Queues the where clauses of an item that is used with these arguments. */
  requireClauses(at: result.BodyNode, def: DefId, args: readonly TyId[]): void {
    const { params } = genericsOf(this.db, def);
    for (let index = 0; index < args.length; index++) {
      if (params[index]?.sized && isVariable(args[index])) this.sizedVariables.push(args[index]);
      this.metUnknown ||= hasUnknown(args[index]);
      if (params[index]?.owner === def) this.learnFromClauses(args[index]);
    }
    for (const clause of clausesOf(this.db, def)) {
      if (clause === UNKNOWN) this.metUnknown = true;
      else this.require(substitute(clause, args), { kind: "clause", def, clause }, at);
    }
  }

  require(predicate: Predicate, reason: result.Reason, at: result.BodyNode): void {
    const { kind, def } = rawTy(predicate);
    const normal = this.table.normalizePredicate(predicate);
    this.note(normal, reason, at);
    // `Sized` never decides a type. An auto trait hardly ever does, and is costly to prove.
    if (kind === "equals" || (normal < 0 && langNameOf(this.db, def) !== "sized" && !isAutoTrait(this.db, def)))
      this.table.require(normal);
  }

  /** Records a normalised bound that can teach inference nothing. */
  note(predicate: Predicate, reason: result.Reason, at: result.BodyNode): void {
    this.metUnknown ||= hasUnknown(predicate);
    this.requirements.push({ predicate, reason, at });
  }

  keepEarlyForm(predicate: Predicate): void {
    if (!this.earlyForms.has(predicate)) this.earlyForms.set(predicate, this.table.canonicalize(predicate, []));
  }

  readonly isSizedVariable = (variable: TyId): boolean =>
    this.sizedVariables.some((sized) => this.table.shallow(sized) === variable);

  /** Unifies, or records a mismatch. */
  demand(at: result.BodyNode, expected: TyId, actual: TyId): boolean {
    if (this.table.unify(expected, actual)) return true;
    this.errors.push({ kind: "mismatch", at, expected, actual });
    return false;
  }
}

export function firmly(ty: TyId): Expectation {
  return { ty, firm: true };
}

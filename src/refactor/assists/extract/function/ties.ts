/** Ties the lifetimes of the new function's inputs and results together, as the code did. */
import type { Db } from "../../../../inputs/db";
import type { ExprId } from "../../../../names";
import { type TyId, adjustedType, tyData, refTy } from "../../../../types";
import { hasLifetimes, isInvariant, lifetimePositions, pointeeOf } from "../../common/lifetimes";
import type { BodyTree, TypeStyle } from "../../common/motion";
import { type InputLender, type Lender, lenderOf, shortest } from "./lender";
import { Lenders, type Loans } from "./lenders";
import type { Naming } from "./naming";
import type { Extracted } from "./region";
import { type Store, storesIn, variableBehind } from "./stores";
import type { Input } from "./variables";

export interface Result {
  readonly type: TyId;
  loans(lenders: Lenders): Loans;
}

export class Ties {
  /** What the results and the stored values point into. */
  readonly borrowed = new Set<Lender>();
  /** Why the signature might not compile. */
  doubt: string | undefined;
  private readonly db: Db;
  private readonly tree: BodyTree;
  private readonly lenders: Lenders;
  private readonly stores: readonly Store[];

  constructor(
    { tree, exprs }: Extracted,
    private readonly inputs: readonly Input[],
    private readonly naming: Naming,
  ) {
    this.db = tree.db;
    this.tree = tree;
    this.stores = storesIn(tree, exprs);
    const spots = inputs.flatMap((input, at) => input.spots.map(({ expr }): [ExprId, number] => [expr, at]));
    this.lenders = new Lenders(tree, new Map(spots), this.stores);
  }

  /** Call before `tieResult`, since a store leaves no choice of lifetime. */
  tieStores(): void {
    for (const store of this.stores) {
      const stored = this.lenders.storedBy(store);
      if (store.target === undefined) this.requireStatic(shortest(stored));
      else for (const sink of this.sinksOf(store.target)) this.tieStore(store, store.target, sink, stored);
    }
  }

  tieResult({ type, loans }: Result): TypeStyle {
    const { db, naming } = this;
    const { kind } = tyData(type);
    if (!hasLifetimes(db, type) && kind !== "opaque") return {};
    const { outer, inner } = loans(this.lenders);
    const positions = lifetimePositions(db, pointeeOf(type));
    const isFixed = isInvariant(db, type);
    // One name would have to stand for lifetimes that differ, in a place where they cannot be shortened.
    const differ =
      new Set(inner).size > 1 ||
      inner.some((lender) => lender !== "local" && (naming.names.get(lender)?.length ?? 0) > 1);
    if (differ && (positions > 1 || isFixed)) naming.isPossible = false;
    if ([...outer, ...inner].includes("local") || (kind === "opaque" && inner.length > 0)) naming.isPossible = false;
    if (isFixed && inner.length === 0) {
      this.doubt ??= "The result has a lifetime that cannot be shortened, and nothing in the selection tells which.";
    }
    return { outer: kind === "ref" ? this.tie(outer) : undefined, inner: positions > 0 ? this.tie(inner) : undefined };
  }

  private tie(lenders: readonly Lender[], wanted?: string): string {
    for (const lender of lenders) this.borrowed.add(lender);
    const tied = shortest(lenders);
    for (const lender of tied.filter((each) => this.isInvariant(each) && !this.naming.names.has(each))) {
      if (this.isSeveral(lender)) this.doubtAbout(lender);
      this.naming.fix(lender);
    }
    return this.naming.common(tied, wanted);
  }

  private doubtAbout(lender: InputLender): void {
    const { argument } = this.inputs[lender.input];
    this.doubt ??= `The new function has to name the lifetimes in \`${argument}\`, which cannot be worked out.`;
  }

  /** Whether it stands for more than one lifetime. */
  private isSeveral(lender: InputLender): boolean {
    if (lender.part !== "inner") return false;
    const { type } = this.inputs[lender.input];
    return (this.naming.names.get(lender)?.length ?? lifetimePositions(this.db, pointeeOf(type))) > 1;
  }

  /** Whether it is the inside of an input, and as that is passed it cannot be shortened. */
  private isInvariant(lender: InputLender): boolean {
    if (lender.part !== "inner") return false;
    const { type, passing } = this.inputs[lender.input];
    return (
      isInvariant(this.db, passing === "&mut " ? refTy(type, true) : type) && hasLifetimes(this.db, pointeeOf(type))
    );
  }

  /** The input that is reached from this variable, if that is one. */
  private inputAt(variable: ExprId | undefined, target: ExprId): number {
    const binding = variable === undefined ? undefined : this.tree.rootOf(variable);
    const isOnTheWay = (spot: ExprId): boolean => this.tree.approach(target, spot) !== undefined;
    return this.inputs.findIndex(
      (input) => input.binding === binding && input.spots.some(({ expr }) => isOnTheWay(expr)),
    );
  }

  /** The lifetimes of inputs that what is stored in `target` may have to outlive. */
  private sinksOf(target: ExprId): InputLender[] {
    const { db, tree } = this;
    const variable = variableBehind(tree, target);
    const at = this.inputAt(variable, target);
    if (at >= 0) {
      const { type, isChanged } = this.inputs[at];
      const expr = tree.body.exprs[target];
      const isWhole = tree.types.exprTypes[expr.kind === "borrow" ? expr.operand : target] === type;
      if (isChanged && isWhole && tyData(type).kind === "ref") return [lenderOf(at, "outer")];
      const isWritable = isChanged ? hasLifetimes(db, pointeeOf(type)) : this.isInvariant(lenderOf(at, "inner"));
      return isWritable ? [lenderOf(at, "inner")] : [];
    }
    // A variable that owns its references has copies, whose lifetimes can be shortened to fit.
    if (variable !== undefined && !isInvariant(db, tree.types.exprTypes[variable])) return [];
    const { outer, inner } = this.lenders.adjusted(target);
    const isAssigned = tree.use(target).kind === "write";
    return [...new Set(isAssigned ? [...outer, ...inner] : inner)]
      .filter((lender) => lender !== "local")
      .filter((lender) => this.isInvariant(lender));
  }

  private tieStore({ value, isThroughBound }: Store, target: ExprId, sink: InputLender, all: readonly Lender[]): void {
    const { db, tree, naming } = this;
    const stored = all
      .filter((lender) => lender !== sink && (value === target || lender === "local" || lender.input !== sink.input))
      // The code compiled, so it stores no parameter whose lifetime is elided under one that has a name.
      .filter((lender) => lender === "local" || !naming.isAsWritten(sink) || !this.isElidedParameter(lender));
    const sources = shortest(stored);
    if (sources.length === 0 || [sink, ...sources].every((lender) => naming.isAsWritten(lender))) return;
    const isDirect = this.inputAt(variableBehind(tree, target), target) >= 0;
    const isSinkSure = value !== target && (isDirect || !this.lenders.adjusted(target).outer.includes("local"));
    // An iterator over a collection may give references into it, or copies of the references that it holds.
    const isSourceSure = !isThroughBound || stored.every((lender) => lender === "local" || sources.includes(lender));
    if (!isSinkSure || !isSourceSure || this.isSeveral(sink)) {
      this.doubtAbout(sink);
    } else if (isInvariant(db, adjustedType(tree.types, value))) {
      const canEquate = sources.every((lender) => lender.part !== "own" && !this.isSeveral(lender));
      if (!canEquate || !naming.equate([sink, ...sources])) this.doubtAbout(sink);
    } else {
      this.tie(stored, naming.fix(sink));
    }
  }

  private isElidedParameter(lender: InputLender): boolean {
    if (lender.part !== "outer" || this.naming.isAsWritten(lender)) return false;
    const { binding, isField } = this.inputs[lender.input];
    const { bindings, params } = this.tree.body;
    return params.includes(bindings[binding].patterns[0]) && !isField;
  }

  private requireStatic(sources: readonly InputLender[]): void {
    const unnamed = sources.find((lender) => lender.part !== "own" && !this.naming.isAsWritten(lender));
    if (unnamed) this.doubtAbout(unnamed);
  }
}

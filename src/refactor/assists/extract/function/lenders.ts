/** Traces which of the new function's inputs a value may borrow from. It errs towards too many. */
import { isKind } from "../../../../base/tags";
import { changesPlace } from "../../../../flow";
import { type ParamFlow, canHoldLoan, paramFlows } from "../../../../flow/borrows/lifetimes";
import { type BindingId, type ExprId, bindsByRef, kindOf } from "../../../../names";
import { type TyId, isMutableRef, tyData, fieldsOf } from "../../../../types";
import { binderOf } from "../../common/bindings";
import { pointeeOf } from "../../common/lifetimes";
import { type BodyTree, isPromotable } from "../../common/motion";
import { type Lender, lenderOf } from "./lender";
import { type Store, variableBehind } from "./stores";

export interface Loans {
  /** What a borrow of this place depends on. */
  readonly own: readonly Lender[];
  /** If it is a reference, what that points into. */
  readonly outer: readonly Lender[];
  readonly inner: readonly Lender[];
}

const NONE: Loans = { own: [], outer: [], inner: [] };
const held = ({ outer, inner }: Loans): Lender[] => [...outer, ...inner];

export class Lenders {
  private readonly ofBindings = new Map<BindingId, Loans>();
  private readonly ofExprs = new Map<ExprId, Loans>();

  constructor(
    private readonly tree: BodyTree,
    /** The input that each of these expressions names. */
    private readonly inputs: ReadonlyMap<ExprId, number>,
    private readonly stores: readonly Store[],
  ) {}

  private value(type: TyId, lenders: readonly Lender[], own: readonly Lender[] = ["local"]): Loans {
    const all = [...new Set(lenders)];
    const inner = canHoldLoan(this.tree.db, pointeeOf(type)) ? all : [];
    return { own, outer: tyData(type).kind === "ref" ? all : [], inner };
  }

  private dereferenced(loans: Loans, type: TyId, target: TyId): Loans {
    const { kind } = tyData(type);
    if (kind === "pointer") return NONE;
    const isBehindInput = loans.own.filter(
      (lender) => isMutableRef(type) && lender !== "local" && lender.part !== "own",
    );
    return this.value(target, loans.inner, kind === "ref" ? [...loans.outer, ...isBehindInput] : loans.own);
  }

  adjusted(id: ExprId): Loans {
    let [loans, type] = [this.of(id), this.tree.types.exprTypes[id]];
    for (const step of this.tree.types.adjustments.get(id) ?? []) {
      if (step.kind === "deref") loans = this.dereferenced(loans, type, step.target);
      else if (step.kind === "borrow") loans = { own: ["local"], outer: loans.own, inner: held(loans) };
      type = step.target;
    }
    return loans;
  }

  of(id: ExprId): Loans {
    let loans = this.ofExprs.get(id);
    if (!loans) this.ofExprs.set(id, (loans = this.compute(id)));
    return loans;
  }

  private compute(id: ExprId): Loans {
    const { tree } = this;
    const expr = tree.body.exprs[id];
    const type = tree.types.exprTypes[id];
    const input = this.inputs.get(id);
    if (input !== undefined) {
      const { outer, inner } = this.value(type, [lenderOf(input, "inner")]);
      return { own: [lenderOf(input, "own")], outer: outer.map(() => lenderOf(input, "outer")), inner };
    }
    if (expr.kind === "local") return this.ofBinding(expr.binding);
    if (expr.kind === "field" || expr.kind === "index") {
      const base = this.adjusted(expr.kind === "field" ? expr.receiver : expr.base);
      const isBorrowed = expr.kind === "index" && base.outer.length > 0;
      return this.value(type, this.isStaticField(id) ? [] : base.inner, isBorrowed ? base.outer : base.own);
    }
    if (expr.kind === "unary" && expr.operator === "*") {
      return this.dereferenced(this.of(expr.operand), tree.types.exprTypes[expr.operand], type);
    }
    if (expr.kind === "path" || expr.kind === "literal" || isPromotable(tree, id)) return NONE;
    if (!canHoldLoan(tree.db, type)) return this.value(type, []);
    if (expr.kind === "borrow")
      return { own: ["local"], outer: this.of(expr.operand).own, inner: held(this.of(expr.operand)) };
    const call = this.flowsOfCall(id);
    if (call) {
      const inner = call.flatMap(({ loans, flow }) => (flow.inner ? loans.inner : []));
      const all = this.value(type, [...inner, ...call.flatMap(({ loans, flow }) => (flow.outer ? loans.outer : []))]);
      return tyData(type).kind === "ref" && inner.length > 0 ? { ...all, inner: this.value(type, inner).inner } : all;
    }
    const parts = this.sourcesOf(id).map((part) => this.adjusted(part));
    if (tyData(type).kind !== "ref" || !isKind(expr, "block", "if", "match"))
      return this.value(type, parts.flatMap(held));
    return { own: ["local"], outer: parts.flatMap(({ outer }) => outer), inner: parts.flatMap(({ inner }) => inner) };
  }

  private isStaticField(id: ExprId): boolean {
    const field = this.tree.types.fields.get(id);
    const type = field?.owner === undefined ? undefined : fieldsOf(this.tree.db, field.owner)[field.index]?.type;
    return type?.kind === "reference" && type.lifetime === "'static";
  }

  private sourcesOf(id: ExprId): readonly ExprId[] {
    const { tree } = this;
    const expr = tree.body.exprs[id];
    if (expr.kind !== "closure") return tree.valueParts(id);
    return [expr.body, ...tree.exprsWithin([id]).filter((part) => this.inputs.has(part))];
  }

  private flowsOfCall(id: ExprId): { loans: Loans; flow: ParamFlow }[] | undefined {
    const { db } = this.tree;
    const call = this.tree.call(id);
    if (!call || kindOf(db, call.callee.def) !== "fn") return undefined;
    return paramFlows(db, call.callee.def)
      .slice(0, call.operands.length)
      .map((flow, at) => ({ loans: this.adjusted(call.operands[at]), flow }));
  }

  /** What a variable starts with. A closure's parameter may be given anything that is passed along with the closure. */
  private initial(binding: BindingId): Loans {
    const { tree } = this;
    const type = tree.types.bindingTypes[binding];
    const binder = binderOf(tree.body, binding);
    if (binder?.kind === "closure") {
      const call = tree.parent(binder.owner);
      const operands = (typeof call === "number" && tree.call(call)?.operands) || [];
      const others = operands.filter((operand) => tree.body.exprs[operand].kind !== "closure");
      return this.value(
        type,
        others.flatMap((operand) => this.adjusted(operand).inner),
      );
    }
    if (binder?.value === undefined) return this.value(type, []);
    const { patterns, mode } = tree.body.bindings[binding];
    const whole = this.adjusted(binder.value);
    const isByReference = tree.types.bindingModes.get(patterns[0]) !== "move";
    if (binder.pat === patterns[0] && !isByReference && binder.kind !== "for") return whole;
    const isThroughReference =
      tree.types.peeledReferences.get(binder.pat)?.length || tree.body.pats[binder.pat].kind === "reference";
    const loans = this.value(type, isThroughReference ? whole.inner : held(whole));
    if (!isByReference) return loans;
    if (isThroughReference) return { ...loans, outer: whole.outer };
    return { ...loans, outer: bindsByRef(mode) ? whole.own : whole.inner };
  }

  ofBinding(binding: BindingId): Loans {
    const { tree } = this;
    const type = tree.types.bindingTypes[binding];
    const known = this.ofBindings.get(binding);
    if (known || !canHoldLoan(tree.db, type)) return known ?? this.value(type, []);
    // What is stored in it may come from itself, so each step is there for the next to find.
    this.ofBindings.set(binding, this.value(type, []));
    const first = { ...this.initial(binding), own: ["local"] } as const;
    this.ofBindings.set(binding, first);
    const loans = { ...first, outer: [...first.outer], inner: [...first.inner] };
    for (const store of this.stores) {
      const variable = store.target === undefined ? undefined : variableBehind(tree, store.target);
      if (variable === undefined || tree.rootOf(variable) !== binding) continue;
      const later = this.value(type, this.storedBy(store));
      // What is stored through a reference leaves the reference as it is.
      const use = tree.use(variable);
      if (changesPlace(use) && !use.throughPointer) loans.outer.push(...later.outer);
      loans.inner.push(...later.inner);
    }
    this.ofBindings.set(binding, loans);
    this.ofExprs.clear();
    return loans;
  }

  storedBy({ value, keeps }: Store): Lender[] {
    const { outer, inner } = this.adjusted(value);
    return [...(keeps.outer ? outer : []), ...(keeps.inner ? inner : [])];
  }
}

/** Traces which of the new function's inputs a value may borrow from. It errs towards too many. */
import { effectsOf } from "../../../../flow";
import { canHoldLoan, paramFlows } from "../../../../flow/borrows/lifetimes";
import { fieldsOf } from "../../../../flow/type-facts";
import { type BindingId, type ExprId, type PatId, kindOf } from "../../../../names";
import { type TyId, rawTy } from "../../../../types";
import { type BodyTree, isPromotable } from "../../common/motion";

/** Of input `n`: its own storage, the reference that it is, or the lifetimes inside it. `local` ends with the function. */
export type Lender = `${number} ${"own" | "outer" | "inner"}` | "local";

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
    private readonly inside: ReadonlySet<ExprId>,
  ) {}

  private value(type: TyId, lenders: readonly Lender[], own: readonly Lender[] = ["local"]): Loans {
    const { kind, args } = rawTy(type);
    const inner = canHoldLoan(this.tree.db, kind === "ref" ? args[0] : type) ? [...new Set(lenders)] : [];
    return { own, outer: kind === "ref" ? [...new Set(lenders)] : [], inner };
  }

  private dereferenced(loans: Loans, type: TyId, target: TyId): Loans {
    const { kind, mutable } = rawTy(type);
    if (kind === "pointer") return NONE;
    const isBehindInput = loans.own.filter((lender) => mutable && lender !== "local" && !lender.endsWith("own"));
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
      const { outer, inner } = this.value(type, [`${input} inner`]);
      return { own: [`${input} own`], outer: outer.map(() => `${input} outer` as const), inner };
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
    const call = this.callAt(id);
    if (call) {
      const inner = call.flatMap(({ loans, flow }) => (flow.inner ? loans.inner : []));
      const all = this.value(type, [...inner, ...call.flatMap(({ loans, flow }) => (flow.outer ? loans.outer : []))]);
      return rawTy(type).kind === "ref" && inner.length > 0 ? { ...all, inner: this.value(type, inner).inner } : all;
    }
    const parts = this.sourcesOf(id).map((part) => this.adjusted(part));
    if (rawTy(type).kind !== "ref" || !/^(block|if|match)$/.test(expr.kind))
      return this.value(type, parts.flatMap(held));
    return { own: ["local"], outer: parts.flatMap(({ outer }) => outer), inner: parts.flatMap(({ inner }) => inner) };
  }

  private isStaticField(id: ExprId): boolean {
    const field = this.tree.types.fields.get(id);
    const type = field?.owner === undefined ? undefined : fieldsOf(this.tree.db, field.owner)[field.index]?.type;
    return type?.kind === "reference" && type.lifetime === "'static";
  }

  private sourcesOf(id: ExprId): ExprId[] {
    const { tree } = this;
    const expr = tree.body.exprs[id];
    const breaks = tree.exprsWithin([id]).flatMap((part) => {
      const jump = tree.body.exprs[part];
      return jump.kind === "break" && jump.target === id && jump.value !== undefined ? [jump.value] : [];
    });
    if (expr.kind === "match") return expr.arms.map(({ body }) => body);
    if (expr.kind === "closure") return [expr.body, ...tree.exprsWithin([id]).filter((part) => this.inputs.has(part))];
    return [...breaks, ...tree.children(id).filter((part) => typeof part === "number")];
  }

  private callAt(
    id: ExprId,
  ): { operand: ExprId; loans: Loans; flow: ReturnType<typeof paramFlows>[number] }[] | undefined {
    const { db, types, body } = this.tree;
    const expr = body.exprs[id];
    if (expr.kind !== "call" && expr.kind !== "methodCall") return undefined;
    const callee = expr.kind === "call" ? types.exprPaths.get(expr.callee) : types.callees.get(id);
    if (!callee || kindOf(db, callee.def) !== "fn") return undefined;
    const operands = expr.kind === "call" ? expr.args : [expr.receiver, ...expr.args];
    return paramFlows(db, callee.def)
      .slice(0, operands.length)
      .map((flow, at) => ({ operand: operands[at], loans: this.adjusted(operands[at]), flow }));
  }

  /** The expression that a pattern takes apart. */
  private matchedBy(binding: BindingId): { value: ExprId; pat: PatId } | undefined {
    const { tree } = this;
    for (const part of tree.within([tree.body.root])) {
      const node = typeof part === "number" ? tree.body.exprs[part] : part;
      const value =
        node.kind === "let"
          ? node.value
          : node.kind === "for"
            ? node.iterable
            : node.kind === "match"
              ? node.scrutinee
              : undefined;
      const pats = node.kind === "match" ? node.arms.map(({ pat }) => pat) : "pat" in node ? [node.pat] : [];
      const pat = pats.find((each) =>
        effectsOf(tree.db, tree.code.owner, [{ kind: "let", pat: each }]).declares.has(binding),
      );
      if (pat !== undefined) return value === undefined ? undefined : { value, pat };
    }
    return undefined;
  }

  ofBinding(binding: BindingId): Loans {
    const { tree } = this;
    const type = tree.types.bindingTypes[binding];
    const known = this.ofBindings.get(binding);
    if (known || !canHoldLoan(tree.db, type)) return known ?? this.value(type, []);
    this.ofBindings.set(binding, this.value(type, []));
    const [own] = tree.body.bindings[binding].patterns;
    const matched = this.matchedBy(binding);
    const whole = matched ? this.adjusted(matched.value) : NONE;
    const isByReference = tree.types.bindingModes.get(own) !== "move";
    const isDirect = matched?.pat === own && !isByReference && tree.expr(tree.parent(matched.value))?.kind !== "for";
    const isThroughReference =
      matched &&
      (tree.types.peeledReferences.get(matched.pat)?.length || tree.body.pats[matched.pat].kind === "reference");
    let loans = isDirect ? whole : this.value(type, isThroughReference ? whole.inner : held(whole));
    if (isByReference) {
      const outer = isThroughReference
        ? whole.outer
        : tree.body.bindings[binding].mode.startsWith("ref")
          ? whole.own
          : whole.inner;
      loans = { ...loans, outer };
    }
    const later = this.value(
      type,
      this.storedIn((root) => tree.rootOf(root) === binding),
    );
    loans = { own: ["local"], outer: [...loans.outer, ...later.outer], inner: [...loans.inner, ...later.inner] };
    this.ofBindings.set(binding, loans);
    return loans;
  }

  /** What the code assigns to, or hands to a method of, the places that pass the test. */
  storedIn(isTarget: (place: ExprId) => boolean): Lender[] {
    const { tree } = this;
    const placeOf = (id: ExprId): ExprId => {
      const expr = tree.body.exprs[id];
      return expr.kind === "borrow" ? expr.operand : id;
    };
    return [...this.inside].flatMap((id) => {
      const expr = tree.body.exprs[id];
      if (expr.kind === "assign") return isTarget(expr.target) && !expr.operator ? held(this.adjusted(expr.value)) : [];
      const isCall = expr.kind === "call" || expr.kind === "methodCall";
      const call =
        isCall && tree.children(id).some((part) => isTarget(placeOf(part as ExprId))) ? this.callAt(id) : undefined;
      const keeps = (at: number): boolean => {
        const target = placeOf(call?.[at].operand ?? id);
        const { kind, args } = rawTy(tree.types.exprTypes[target]);
        return isTarget(target) && canHoldLoan(tree.db, kind === "ref" ? args[0] : tree.types.exprTypes[target]);
      };
      return (call ?? []).flatMap(({ loans, flow }) => (flow.storedIn.some(keeps) ? held(loans) : []));
    });
  }
}

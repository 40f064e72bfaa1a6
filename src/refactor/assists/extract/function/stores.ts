/** Finds where code needs one value to live as long as the references inside another. */
import { isKind, isOneOf } from "../../../../base/tags";
import type { Db } from "../../../../inputs/db";
import { type DefId, type ExprId, type FnData, type TypeRef, itemData, parentOf } from "../../../../names";
import { adjustedType } from "../../../../types";
import { boundsText, typeText } from "../../../../ide/describe";
import { wordsIn } from "../../common/fresh-name";
import { isInvariant } from "../../common/lifetimes";
import type { BodyTree, NamedCall } from "../../common/motion";

export interface Store {
  /** A place that is assigned, or a value with an invariant lifetime. Absent where `'static` is asked for. */
  readonly target: ExprId | undefined;
  readonly value: ExprId;
  /** Whether that goes for the reference that the value is, and for the lifetimes inside it. */
  readonly keeps: { readonly outer: boolean; readonly inner: boolean };
  /** What is kept is only something that the value gives, as with `extend`. */
  readonly isThroughBound?: boolean;
}

const KEEPS_ALL = { outer: true, inner: true };

/** The lifetimes and type parameters that each part of a function's signature names. */
class SignatureNames {
  private readonly inherited: readonly string[];

  constructor(
    db: Db,
    def: DefId,
    private readonly fn: FnData,
  ) {
    const parent = parentOf(db, def);
    const container = parent === undefined ? undefined : itemData(db, parent);
    const params = container && "generics" in container ? container.generics.params : [];
    this.inherited = ["Self", ...params.map(({ name }) => name)];
  }

  /** `Self` stands for all the parameters of its impl or trait. */
  private inText(text: string): string[] {
    // What `Fn(&T)` is given is lent for the call alone, and `dyn Error + 'static` asks nothing of a reference.
    const words = wordsIn(text.replace(/(?<=\b[Ff]n\w*)\([^()]*\)|\+ 'static/g, ""));
    if (words.has("Self")) for (const name of this.inherited) words.add(name);
    const own = this.fn.generics.params.map(({ name }) => name);
    return [...this.inherited, ...own, "'static"].filter((name) => words.has(name));
  }

  /** Behind the reference, if it is one. */
  inside(type: TypeRef): string[] {
    return this.inText(typeText(type.kind === "reference" ? type.pointee : type));
  }

  /** In the bounds of a type parameter. */
  inBounds(type: TypeRef): string[] {
    return this.fn.generics.predicates
      .filter(({ target }) => target.kind === "path" && typeText(target) === typeText(type))
      .flatMap(({ bounds }) => this.inText(boundsText(bounds)));
  }
}

function storesOfCall(tree: BodyTree, { callee, operands }: NamedCall): Store[] {
  const { db, types } = tree;
  const fn = itemData(db, callee.def);
  if (fn.kind !== "fn") return [];
  const names = new SignatureNames(db, callee.def, fn);
  const params = fn.params.slice(0, operands.length).map(({ type }, at) => ({
    operand: operands[at],
    inside: names.inside(type),
    inBounds: names.inBounds(type),
    outer: type.kind === "reference" ? (type.lifetime ?? "'_") : undefined,
  }));
  const targets = params.filter(({ operand }) => isInvariant(db, adjustedType(types, operand)));
  return [...targets, { operand: undefined, inside: ["'static"] }].flatMap((target) =>
    params.flatMap(({ operand, inside, inBounds, outer }): Store | [] => {
      const shares = (all: readonly string[]): boolean =>
        operand !== target.operand && all.some((name) => target.inside.includes(name));
      const inner = shares(inside) || shares(inBounds);
      const keeps = { outer: outer === undefined ? inner : target.inside.includes(outer), inner };
      if (!keeps.outer && !keeps.inner) return [];
      return { target: target.operand, value: operand, keeps, isThroughBound: inner && !shares(inside) };
    }),
  );
}

function storesOf(tree: BodyTree, id: ExprId): Store[] {
  const expr = tree.body.exprs[id];
  if (expr.kind === "assign")
    return expr.operator ? [] : [{ target: expr.target, value: expr.value, keeps: KEEPS_ALL }];
  const call = tree.call(id);
  if (call) return storesOfCall(tree, call);
  if (!isKind(expr, "if", "match", "array")) return [];
  // Branches and elements have one type.
  const [target, ...others] = tree.valueParts(id).filter((part) => isInvariant(tree.db, tree.types.exprTypes[part]));
  return others.map((value) => ({ target, value, keeps: { outer: false, inner: true } }));
}

export function storesIn(tree: BodyTree, exprs: Iterable<ExprId>): Store[] {
  return [...exprs].flatMap((id) => storesOf(tree, id));
}

/** The variable that a target is reached from, through borrows, fields and the receivers of methods. */
export function variableBehind(tree: BodyTree, id: ExprId): ExprId | undefined {
  const { kind } = tree.body.exprs[id];
  if (kind === "local") return id;
  const isStep = isOneOf(kind, "borrow", "unary", "field", "index", "methodCall", "try");
  return isStep ? variableBehind(tree, tree.valueParts(id)[0]) : undefined;
}

/** A lowered body that can be walked upwards, for assists that move an evaluation to another place. */
import { isKind } from "../../../../base/tags";
import type { FileRange } from "../../../../base/text";
import { type Region, type Use, childExprs, isDeferred, isPlace, useOf } from "../../../../flow";
import type { Db } from "../../../../inputs/db";
import { type BindingId, type Body, type Expr, type ExprId, type Scope, type Statement } from "../../../../names";
import { type Code, type Semantics, nearestWrittenSpan, writtenSpan } from "../../../../semantics";
import { type InferenceResult, type ItemRef, NEVER, type TyId, isCopy, tyData } from "../../../../types";

export type Part = ExprId | Statement;

/** What lies between the start of some code and an expression inside it. */
export interface Approach {
  /** The code that may run first. */
  readonly before: Part[];
  /** The expression may not be reached. */
  conditional: boolean;
  /** It is in a loop, closure or async block. */
  repeated: boolean;
  /** The closures and async blocks that it is in. */
  readonly deferredBy: ExprId[];
}

/** A call of a function, method or constructor by its name. */
export interface NamedCall {
  readonly callee: ItemRef;
  /** In step with the callee's parameters, so a receiver comes first. */
  readonly operands: readonly ExprId[];
}

export class BodyTree {
  readonly db: Db;
  readonly body: Body;
  readonly types: InferenceResult;
  private readonly parents = new Map<Part, Part>();

  constructor(
    readonly sema: Semantics,
    readonly code: Code,
  ) {
    this.db = sema.db;
    this.body = code.body;
    this.types = code.types;
    for (const part of this.within([this.body.root]))
      for (const child of this.children(part)) this.parents.set(child, part);
  }

  /** In the order in which they run. */
  children(part: Part): readonly Part[] {
    if (typeof part !== "number") {
      return (part.kind === "let" ? [part.value, part.else] : [part.expr]).filter((child) => child !== undefined);
    }
    const expr = this.body.exprs[part];
    if (expr.kind === "assign") return [expr.value, expr.target];
    if (expr.kind !== "block") return childExprs(expr);
    return expr.tail === undefined ? expr.statements : [...expr.statements, expr.tail];
  }

  /** The parts and all inside them, in preorder. Where `enters` gives false, what is inside is left out. */
  within(region: Region, enters: (part: Part) => boolean = () => true): Part[] {
    const found: Part[] = [];
    const visit = (part: Part): void => {
      found.push(part);
      if (enters(part)) this.children(part).forEach(visit);
    };
    region.forEach(visit);
    return found;
  }

  exprsWithin(region: Region, enters?: (part: Part) => boolean): ExprId[] {
    return this.within(region, enters).filter((part) => typeof part === "number");
  }

  parent(part: Part): Part | undefined {
    return this.parents.get(part);
  }

  /** Undefined for a statement. */
  expr(part: Part | undefined): Expr | undefined {
    return typeof part === "number" ? this.body.exprs[part] : undefined;
  }

  call(id: ExprId): NamedCall | undefined {
    const expr = this.body.exprs[id];
    if (expr.kind === "methodCall") {
      const callee = this.types.callees.get(id);
      return callee && { callee, operands: [expr.receiver, ...expr.args] };
    }
    if (expr.kind !== "call" || tyData(this.types.exprTypes[expr.callee]).kind !== "fnDef") return undefined;
    const callee = this.types.exprPaths.get(expr.callee);
    return callee && { callee, operands: expr.args };
  }

  /** The expressions whose value `id` takes as its own, or builds its own from. */
  valueParts(id: ExprId): readonly ExprId[] {
    const expr = this.body.exprs[id];
    if (expr.kind === "match") return expr.arms.map(({ body }) => body);
    if (expr.kind !== "block" && expr.kind !== "loop") return childExprs(expr).slice(expr.kind === "if" ? 1 : 0);
    const broken = this.body.exprs.flatMap((jump) =>
      jump.kind === "break" && jump.target === id ? (jump.value ?? []) : [],
    );
    return expr.kind === "block" && expr.tail !== undefined ? [...broken, expr.tail] : broken;
  }

  /** The nearest closure or async block around a part, which is what a `return` there leaves. */
  enclosingDeferred(part: Part): ExprId | undefined {
    for (let at = this.parent(part); at !== undefined; at = this.parent(at)) {
      if (typeof at === "number" && isDeferred(this.body.exprs[at])) return at;
    }
    return undefined;
  }

  /** The type that a `return` at this part must have. */
  returnTypeAt(part: Part): TyId | undefined {
    const owner = this.enclosingDeferred(part);
    if (owner === undefined) return this.types.returns;
    const expr = this.body.exprs[owner];
    if (expr.kind === "closure") return expr.async ? undefined : this.types.closures.get(owner)?.returns;
    return expr.kind === "block" && expr.tail !== undefined ? this.types.exprTypes[expr.tail] : undefined;
  }

  /** Whether the function or closure ends with this part, and gives its value. */
  isLast(part: Part): boolean {
    const parent = this.parent(part);
    if (parent === undefined) return true;
    if (typeof parent !== "number") return parent.kind === "expr" && !parent.semicolon && this.isLast(parent);
    const expr = this.body.exprs[parent];
    if (expr.kind === "closure" || expr.kind === "return") return true;
    if (expr.kind === "block")
      return this.children(parent).at(-1) === part && (isDeferred(expr) || this.isLast(parent));
    const isBranch =
      expr.kind === "if"
        ? expr.condition !== part
        : expr.kind === "match" && expr.arms.some(({ body }) => body === part);
    return isBranch && this.isLast(parent);
  }

  /** Whether control never reaches its end. */
  diverges(part: Part): boolean {
    if (typeof part !== "number") return part.kind === "expr" && this.diverges(part.expr);
    const expr = this.body.exprs[part];
    if (this.types.exprTypes[part] === NEVER) return true;
    if (expr.kind === "block") {
      return !expr.labelled && expr.flavor !== "async" && this.children(part).some((child) => this.diverges(child));
    }
    if (expr.kind === "match") return expr.arms.every(({ body }) => this.diverges(body));
    return expr.kind === "if" && expr.else !== undefined && this.diverges(expr.then) && this.diverges(expr.else);
  }

  /** Undefined unless `inner` is `outer` or inside it. */
  approach(outer: Part, inner: Part): Approach | undefined {
    const approach: Approach = { before: [], conditional: false, repeated: false, deferredBy: [] };
    for (let at = inner; at !== outer;) {
      const parent = this.parent(at);
      if (parent === undefined) return undefined;
      const siblings = this.children(parent);
      const index = siblings.indexOf(at);
      const expr = this.expr(parent);
      const kind = expr?.kind;
      const isLater = expr !== undefined && isDeferred(expr);
      if (isLater) approach.deferredBy.push(parent as ExprId);
      if (isLater || kind === "loop" || kind === "while" || (kind === "for" && index > 0)) {
        approach.repeated = approach.conditional = true;
        approach.before.push(parent);
      } else if (expr?.kind === "match" && index > 0) {
        approach.conditional = true;
        approach.before.push(
          ...siblings.slice(0, index).filter((each) => expr.arms.every(({ body }) => body !== each)),
        );
      } else {
        const isLazy = expr?.kind === "binary" && (expr.operator === "&&" || expr.operator === "||");
        approach.conditional ||= index > 0 && (kind === undefined || kind === "if" || isLazy);
        approach.before.push(...siblings.slice(0, kind === "if" ? Math.min(index, 1) : index));
      }
      at = parent;
    }
    return approach;
  }

  use(expr: ExprId): Use {
    return useOf(this.db, this.code.owner, expr);
  }

  isPlace(expr: ExprId): boolean {
    return isPlace(this.db, this.code.owner, expr);
  }

  /** Whether it is a variable, or is reached from one by fields and `*` alone. */
  isPlainPlace(id: ExprId): boolean {
    return (
      this.isPlace(id) &&
      this.exprsWithin([id]).every((part) => isKind(this.body.exprs[part], "local", "field", "unary"))
    );
  }

  /** The variable that a place starts from. */
  rootOf(id: ExprId): BindingId | undefined {
    const expr = this.body.exprs[id];
    if (expr.kind === "local") return expr.binding;
    const isStep = expr.kind === "field" || expr.kind === "index" || (expr.kind === "unary" && expr.operator === "*");
    return isStep ? this.rootOf(childExprs(expr)[0]) : undefined;
  }

  scopeOf(expr: ExprId): Scope {
    return { module: this.code.map.exprs[expr].module, owner: this.code.owner };
  }

  isCopy(type: TyId): boolean {
    return isCopy(this.db, this.scopeOf(this.body.root), type);
  }

  /** The variable that `name` would mean if the user wrote it at `expr`, and `removed` were gone. */
  localAt(expr: ExprId, name: string, removed?: BindingId): BindingId | undefined {
    let local = this.code.map.exprs[expr].locals;
    while (local && (local.name !== name || local.hygiene !== undefined || local.binding === removed))
      local = local.outer;
    return local?.binding;
  }

  /** Undefined if a macro wrote it. */
  written(expr: ExprId): FileRange | undefined {
    return writtenSpan(this.db, this.code.map.exprs[expr]);
  }

  /** Some of the text of a part, or the macro call that made it. */
  near(part: Part): FileRange | undefined {
    const { exprs, pats } = this.code.map;
    const origin = typeof part === "number" ? exprs[part] : part.kind === "let" ? pats[part.pat] : exprs[part.expr];
    return nearestWrittenSpan(this.db, origin);
  }
}

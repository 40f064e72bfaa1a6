/** Inference variables and unification, with a trail for taking bindings back. Knows nothing of traits. */
import { getOrAdd } from "../../base/collections";
import { NO_TYPES, UNKNOWN, UNKNOWN_CONST, isFloat, isInteger, mapChildren } from "../model/build";
import { Has, type TyId, VariableSort, has, intern, rawTy } from "../model/ty";

export function isVariable(ty: TyId): boolean {
  return ty < 0 && rawTy(ty).kind === "variable";
}

/** Undefined for anything but a variable. */
export function sortOf(ty: TyId): VariableSort | undefined {
  return isVariable(ty) ? (rawTy(ty).def as number as VariableSort) : undefined;
}

/** A variable that could still become any type. */
export function isOpenVariable(ty: TyId): boolean {
  return sortOf(ty) === VariableSort.general;
}

export function isIntegral(ty: TyId): boolean {
  return isInteger(ty) || sortOf(ty) === VariableSort.integer;
}

export function isFloating(ty: TyId): boolean {
  return isFloat(ty) || sortOf(ty) === VariableSort.float;
}

export class Unifier {
  /** Every variable made so far. They outlive a rollback, unbound, so that a type from a probe stays usable. */
  readonly variables: TyId[] = [];
  /** A variable's own id while it is unbound. */
  private readonly values: TyId[] = [];
  protected readonly trail: number[] = [];
  /** Counts bindings, so that waiting work can tell when nothing has happened. */
  protected bindings = 0;
  /** How many unifications and attempts are under way, any of which may yet be taken back. */
  protected tentative = 0;

  fresh(sort: VariableSort = VariableSort.general): TyId {
    const variable = intern("variable", NO_TYPES, sort, this.values.length);
    this.variables.push(variable);
    this.values.push(variable);
    return variable;
  }

  isBound(index: number): boolean {
    return this.values[index] !== this.variables[index];
  }

  /** Follows variables at the top only. */
  shallow(ty: TyId): TyId {
    let top = ty;
    let steps = 0;
    for (; top < 0; steps++) {
      const node = rawTy(top);
      if (node.kind !== "variable" || this.values[node.index] === top) break;
      top = this.values[node.index];
    }
    if (steps > 1 && this.tentative === 0) this.shorten(ty, top);
    return top;
  }

  /**
   * Points each variable of a chain straight at its end. A long `if a { x } else if b { y } else …` adds a link for
   * each branch, and following the chain from each would take quadratic time.
   */
  private shorten(start: TyId, end: TyId): void {
    for (let at = start; at !== end;) {
      const { index } = rawTy(at);
      at = this.values[index];
      this.values[index] = end;
    }
  }

  readonly resolve = (ty: TyId): TyId => {
    const top = this.shallow(ty);
    return top >= 0 ? top : mapChildren(top, this.resolve);
  };

  /** Resolves, and asks `replace` about each variable that is still unbound. */
  resolveWith(ty: TyId, replace: (variable: TyId) => TyId): TyId {
    const visit = (part: TyId): TyId => {
      const top = this.shallow(part);
      if (top >= 0) return top;
      return rawTy(top).kind === "variable" ? replace(top) : mapChildren(top, visit);
    };
    return visit(ty);
  }

  /** For results: what is still open becomes unknown. */
  readonly finish = (ty: TyId): TyId => {
    const top = this.shallow(ty);
    if (top >= 0) return top;
    return rawTy(top).kind === "variable" ? UNKNOWN : mapChildren(top, this.finish);
  };

  /** A `finish` with a cache, so that a part shared by many types is resolved once. Bind nothing while using it. */
  finisher(): (ty: TyId) => TyId {
    const finished = new Map<TyId, TyId>();
    const finish = (ty: TyId): TyId => {
      const top = this.shallow(ty);
      if (top >= 0) return top;
      return rawTy(top).kind === "variable" ? UNKNOWN : getOrAdd(finished, top, () => mapChildren(top, finish));
    };
    return finish;
  }

  /** Appends the index of each unbound variable in `ty`. */
  collectVariables(ty: TyId, out: number[]): number[] {
    const top = this.shallow(ty);
    if (top >= 0) return out;
    const node = rawTy(top);
    if (node.kind !== "variable") for (const child of node.args) this.collectVariables(child, out);
    else if (!out.includes(node.index)) out.push(node.index);
    return out;
  }

  /**
   * Makes the open variables in `ty` unknown. After `let v: Vec<_> = missing();`, the `_` must not be guessed later.
   */
  forget(ty: TyId): void {
    for (const index of this.collectVariables(ty, [])) this.unify(this.variables[index], UNKNOWN);
  }

  /** Binds nothing when it fails. The unknown type matches everything. */
  unify(a: TyId, b: TyId): boolean {
    if (a === b) return true;
    const mark = this.trail.length;
    this.tentative++;
    const isRelated = this.relate(a, b);
    this.tentative--;
    if (!isRelated) this.undo(mark);
    return isRelated;
  }

  protected undo(mark: number): void {
    while (this.trail.length > mark) {
      const index = this.trail.pop() as number;
      this.values[index] = this.variables[index];
    }
  }

  private relate(left: TyId, right: TyId): boolean {
    const a = this.shallow(left);
    const b = this.shallow(right);
    if (a === b) return true;
    const x = rawTy(a);
    const y = rawTy(b);
    if (x.kind === "variable") {
      if (y.kind !== "variable") return this.bindToType(a, b);
      // Bind the newer variable, so that the obligations waiting on the older one are not tried again for nothing.
      if (x.def === y.def) return x.index > y.index ? this.bind(x.index, b) : this.bind(y.index, a);
      if (isOpenVariable(a)) return this.bind(x.index, b);
      return isOpenVariable(b) && this.bind(y.index, a);
    }
    if (y.kind === "variable") return this.bindToType(b, a);
    if (a === UNKNOWN || b === UNKNOWN) {
      this.forget(a === UNKNOWN ? b : a);
      return true;
    }
    if (a === UNKNOWN_CONST || b === UNKNOWN_CONST) return true;
    if (x.kind !== y.kind || x.def !== y.def || x.index !== y.index || x.mutable !== y.mutable) return false;
    if (x.text !== y.text || x.args.length !== y.args.length) return false;
    for (let at = 0; at < x.args.length; at++) if (!this.relate(x.args[at], y.args[at])) return false;
    return true;
  }

  private bindToType(variable: TyId, ty: TyId): boolean {
    const { index } = rawTy(variable);
    const sort = sortOf(variable);
    if (sort === VariableSort.general) return !this.occurs(variable, ty) && this.bind(index, ty);
    if (ty === UNKNOWN) return true;
    return (sort === VariableSort.integer ? isInteger(ty) : isFloat(ty)) && this.bind(index, ty);
  }

  private occurs(variable: TyId, ty: TyId): boolean {
    const top = this.shallow(ty);
    if (top >= 0) return false;
    if (top === variable) return true;
    for (const child of rawTy(top).args) if (this.occurs(variable, child)) return true;
    return false;
  }

  private bind(index: number, ty: TyId): true {
    this.values[index] = ty;
    this.trail.push(index);
    this.bindings++;
    return true;
  }

  /**
   * Renumbers variables in order of appearance, so that `Vec<?7>: Clone` and `Vec<?31>: Clone` are the same goal,
   * `Vec<?0>: Clone`. `seen` collects the original variables, and may start with some.
   */
  canonicalize(ty: TyId, seen: TyId[]): TyId {
    if (ty >= 0) return ty;
    return this.resolveWith(ty, (variable) => {
      const known = seen.indexOf(variable);
      return intern("canonical", NO_TYPES, rawTy(variable).def, known >= 0 ? known : seen.push(variable) - 1);
    });
  }

  /** The reverse of `canonicalize`. Adds a fresh variable to `variables` for each number that it lacks. */
  instantiate(ty: TyId, variables: TyId[]): TyId {
    if (!has(ty, Has.canonical)) return ty;
    const { kind, def, index } = rawTy(ty);
    if (kind === "canonical") return (variables[index] ??= this.fresh(def as number as VariableSort));
    return mapChildren(ty, (child) => this.instantiate(child, variables));
  }

  /** A quick test that never binds: false only if no choice of the generic parameters in `pattern` gives `ty`. */
  mayMatch(pattern: TyId, ty: TyId): boolean {
    const x = rawTy(pattern);
    if (x.kind === "param" || x.kind === "projection" || x.kind === "unknown" || x.kind === "const") return true;
    const top = this.shallow(ty);
    if (top === pattern) return true;
    const y = rawTy(top);
    if (y.kind === "variable") {
      return isOpenVariable(top) || (sortOf(top) === VariableSort.integer ? isInteger(pattern) : isFloat(pattern));
    }
    if (y.kind === "unknown") return true;
    if (x.kind !== y.kind || x.def !== y.def || x.mutable !== y.mutable || x.args.length !== y.args.length)
      return false;
    for (let at = 0; at < x.args.length; at++) if (!this.mayMatch(x.args[at], y.args[at])) return false;
    return true;
  }
}

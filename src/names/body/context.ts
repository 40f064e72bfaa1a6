/** The state of lowering one body: the arenas, the scope, and the source being read. */
import { isKind } from "../../base/tags";
import type { CfgSet } from "../../inputs/cfg";
import type { Db } from "../../inputs/db";
import type * as ast from "../../syntax";
import { resolveAndExpand } from "../expansion/expand";
import { ExpansionBudget } from "../expansion/budget";
import { type Hygiene, definitionRangeIn, hygieneOf } from "../expansion/hygiene";
import { expansionOutcome } from "../expansion/run";
import { isActiveStatement } from "../lower/item-tree";
import { TypeLowering, lowerSimplePath } from "../lower/type-refs";
import type { Binding, BindingId, Expr, ExprId, Pat, PatId } from "../model/body";
import { type DefId, type SourceId, crateOf } from "../model/ids";
import type { Fragment } from "../model/sources";
import { MISSING_TYPE } from "../model/type-ref";
import { kindOf, moduleOf, addressOf } from "../registry";
import { entryIn } from "../resolve/lookup";
import { finishedWorld } from "../scopes";
import { cfgOf, keyAt, syntaxOf } from "../sources";
import { Locals } from "./locals";
import { BodySourceMap } from "./source-map";

/** A loop or labelled block that `break` can leave. */
export interface BreakTarget {
  readonly expr: ExprId;
  readonly isLoop: boolean;
  readonly label: string | undefined;
  readonly hygiene: SourceId | undefined;
}

export const MISSING: Expr & Pat = { kind: "missing" };

/** How much of the body comes before a place. A macro defined there sees no later variable or label. */
interface Counts {
  readonly bindingCount: number;
  readonly exprCount: number;
}

export class BodyContext {
  readonly exprs: Expr[] = [];
  readonly pats: Pat[] = [];
  readonly bindings: (Binding & { patterns: PatId[] })[] = [];
  /** The module or block in which each binding is declared. */
  readonly bindingModules: DefId[] = [];
  readonly map = new BodySourceMap();
  readonly cfg: CfgSet;
  module: DefId;
  readonly locals = new Locals();
  targets: readonly BreakTarget[] = [];
  private budget: ExpansionBudget | undefined = undefined;
  /** For each `macro_rules!` of this body, by source and key. */
  private readonly countsAtMacros = new Map<string, Counts>();
  readonly types: TypeLowering = new TypeLowering(
    (call) =>
      this.expand(call, "type", (root) => (root.kind === "TypeRoot" ? this.types.type(root.type) : undefined)) ??
      MISSING_TYPE,
    (param) => this.isActive(param),
  );

  constructor(
    readonly db: Db,
    readonly owner: DefId,
    public source: SourceId,
  ) {
    this.cfg = cfgOf(db, crateOf(owner));
    this.module = moduleOf(db, owner);
  }

  /** An id whose expression is filled in later, for what must be known to its own children. */
  reserveExpr(node: ast.SyntaxNode): ExprId {
    const id = (this.exprs.push(MISSING) - 1) as ExprId;
    this.map.exprs.push({
      source: this.source,
      start: node.start,
      end: node.end,
      locals: this.locals.innermost,
      module: this.module,
    });
    this.map.exprIndex.add(this.source, node, id);
    return id;
  }

  addExpr(node: ast.SyntaxNode, expr: Expr): ExprId {
    const id = this.reserveExpr(node);
    this.exprs[id] = expr;
    return id;
  }

  /** Stands for something absent from `parent`, and cannot be found by range. */
  missingExpr({ end }: ast.SyntaxNode): ExprId {
    this.map.exprs.push({ source: this.source, start: end, end, locals: this.locals.innermost, module: this.module });
    return (this.exprs.push(MISSING) - 1) as ExprId;
  }

  addPat(range: { start: number; end: number }, pat: Pat): PatId {
    const id = (this.pats.push(pat) - 1) as PatId;
    this.map.pats.push({ source: this.source, start: range.start, end: range.end });
    this.map.patIndex.add(this.source, range, id);
    return id;
  }

  /** Whether no `cfg` turns the node off. One that is off is noted. */
  isActive(node: ast.SyntaxNode): boolean {
    if (isActiveStatement(node, this.cfg)) return true;
    const { source, locals, module } = this;
    this.map.inactive.push({ source, start: node.start, end: node.end, locals: locals.innermost, module });
    return false;
  }

  hygieneAt(node: ast.SyntaxNode): Hygiene | undefined {
    return hygieneOf(this.db, this.source, node.start);
  }

  noteMacroDefinition(node: ast.MacroRules): void {
    const counts = { bindingCount: this.bindings.length, exprCount: this.exprs.length };
    this.countsAtMacros.set(`${this.source} ${keyAt(this.db, this.source, node.start)}`, counts);
  }

  /** The hygiene at the definition of the macro that wrote a name, if that is in this body, and what precedes it. */
  outerHygiene({ macro, offset }: Hygiene): (Counts & { hygiene: Hygiene | undefined }) | undefined {
    const { source, key } = addressOf(this.db, macro);
    const counts = this.countsAtMacros.get(`${source} ${key}`);
    if (counts === undefined) return undefined;
    const written = definitionRangeIn(this.db, macro, { start: offset, end: offset + 1 });
    return written && { hygiene: hygieneOf(this.db, source, written.start), ...counts };
  }

  findLocal(name: string, node: ast.SyntaxNode): BindingId | undefined {
    // Most names are no local at all, and then their hygiene need not be traced.
    if (!this.locals.mayHave(name)) return undefined;
    for (let hygiene = this.hygieneAt(node), bindingCount = this.bindings.length; ;) {
      const binding = this.locals.find(name, hygiene?.expansion, bindingCount);
      const outer = binding === undefined && hygiene && this.outerHygiene(hygiene);
      if (!outer) return binding !== undefined && this.isHiddenByItem(name, binding) ? undefined : binding;
      ({ hygiene, bindingCount } = outer);
    }
  }

  /** In `let swap = 1; { use std::mem::swap; swap }` the inner block's item wins. */
  private isHiddenByItem(name: string, binding: BindingId): boolean {
    const { db } = this;
    const declaredIn = this.bindingModules[binding];
    for (let at = this.module; at !== declaredIn && kindOf(db, at) === "block"; at = addressOf(db, at).module) {
      if (entryIn(finishedWorld(db), at, name)?.value) return true;
    }
    return false;
  }

  /** Lowers a macro call's expansion with `lower`, as if it stood here. Undefined if it has none. */
  expand<T>(call: ast.MacroCall, fragment: Fragment, lower: (root: ast.Root) => T): T | undefined {
    const { db, source, budget: outerBudget } = this;
    const key = keyAt(db, source, call.start);
    if (key === undefined) return undefined;
    const budget = outerBudget ?? new ExpansionBudget();
    const site = { source, key, container: this.module };
    const expansion = resolveAndExpand(db, site, lowerSimplePath(call.path), fragment, this.map, budget);
    if (expansion === undefined) return undefined;
    this.source = expansion;
    this.budget = budget;
    const first = this.exprs.length;
    const result = lower(syntaxOf(db, expansion));
    if (expansionOutcome(db, expansion).isGuess) {
      for (let id = first; id < this.exprs.length; id++) {
        const expr = this.exprs[id];
        if (isKind(expr, "literal", "path")) this.exprs[id] = { ...expr, isGuess: true };
      }
    }
    this.source = source;
    this.budget = outerBudget;
    return result;
  }
}

/** Whether two pieces of code can run in the other order, or one of them twice, without anyone noticing. */
import { isKind } from "../../../../base/tags";
import { type Effects, type Region, effectsOf } from "../../../../flow";
import {
  type BindingId,
  type DefId,
  type ExprId,
  crateOf,
  itemData,
  kindOf,
  parentOf,
  pathOf,
} from "../../../../names";
import { Code } from "../../../../semantics";
import { type ItemRef, NEVER, type TyId, resolveImplItem, someType, substitute, tyData } from "../../../../types";
import { BodyTree } from "./body-tree";
import { hasCell, hasNoticeableDrop } from "./values";

/** How many calls deep the workspace's own functions are followed. Any that is deeper may do anything. */
const MAX_CALL_DEPTH = 2;

export class Behaviour {
  readonly effects: Effects;
  private outside: boolean | undefined;

  constructor(
    private readonly tree: BodyTree,
    private readonly region: Region,
    private readonly depth = 0,
    /** The generic arguments of the call that is being followed. */
    private readonly args?: readonly TyId[],
  ) {
    this.effects = effectsOf(tree.db, tree.code.owner, region);
  }

  /** The variables that are not the same afterwards. */
  get writes(): BindingId[] {
    return [...this.effects.changes, ...this.effects.moves];
  }

  get leaves(): boolean {
    return this.effects.exits.length > 0;
  }

  /** It may read or change state that no variable stands for: files, statics, cells, raw pointers. */
  get touchesOutside(): boolean {
    return (this.outside ??=
      this.effects.awaits.length > 0 || this.tree.exprsWithin(this.region).some((id) => this.reachesOut(id)));
  }

  /** Nothing can tell whether, when or how often it runs, as long as its variables stay the same. */
  get isPure(): boolean {
    return !this.leaves && this.writes.length === 0 && !this.touchesOutside;
  }

  conflictsWith(other: Behaviour): boolean {
    const disturbs = (a: Behaviour, b: Behaviour): boolean =>
      [...a.writes, ...a.effects.declares].some((binding) => b.effects.uses.has(binding));
    if (disturbs(this, other) || disturbs(other, this)) return true;
    if (this.region.length === 0 || other.region.length === 0) return false;
    const isSkipped = (a: Behaviour, b: Behaviour): boolean =>
      a.leaves && (b.leaves || b.effects.changes.size > 0 || b.touchesOutside);
    return isSkipped(this, other) || isSkipped(other, this) || (this.touchesOutside && other.touchesOutside);
  }

  private reachesOut(id: ExprId): boolean {
    const { db, types, body } = this.tree;
    const expr = body.exprs[id];
    if (expr.kind === "missing" || expr.kind === "asm") return true;
    if (expr.kind === "unary" && tyData(types.exprTypes[expr.operand]).kind === "pointer") return true;
    const named = types.exprPaths.get(id);
    const data = named && itemData(db, named.def);
    if (named && data?.kind === "static") return data.mutable === true;
    if (named && data?.kind === "fn") return this.callReachesOut(id, named, false);
    if (expr.kind === "call") return !types.exprPaths.has(expr.callee);
    const callee = types.callees.get(id);
    return callee ? this.callReachesOut(id, callee, true) : expr.kind === "methodCall";
  }

  private callReachesOut(id: ExprId, callee: ItemRef, isOperation: boolean): boolean {
    const { tree } = this;
    const { db, types } = tree;
    const inCaller = (type: TyId): TyId => (this.args ? substitute(type, this.args) : type);
    const call = isOperation ? id : tree.parent(id);
    const operands = tree.expr(call) ? tree.children(call as ExprId).filter((part) => typeof part === "number") : [];
    const instance = resolveImplItem(db, tree.scopeOf(id), { def: callee.def, args: callee.args.map(inCaller) });
    const crate = db.crate(crateOf(instance.def));
    if (crate.origin !== "std") return crate.readOnly || this.bodyReachesOut(instance);
    if (typeof call === "number" && types.exprTypes[call] === NEVER && crate.name === "core") return false;
    if (crate.name === "std" && !/^(collections|ffi|f32|f64)$/.test(pathOf(db, instance.def)[1] ?? "")) return true;
    // The bodies of closures that are written here are looked at like the rest of the code.
    const literals = new Set(tree.exprsWithin(this.region));
    const hidesCode = (part: TyId): boolean => {
      const data = tyData(part);
      return data.kind === "closure"
        ? !literals.has(data.index)
        : isKind(data, "dyn", "opaque", "fnPointer", "pointer", "unknown");
    };
    const parent = parentOf(db, instance.def);
    const isAbstract =
      parent !== undefined && kindOf(db, parent) === "trait" && tyData(instance.args[0]).kind === "param";
    return (
      isAbstract ||
      operands
        .map((operand) => inCaller(types.exprTypes[operand]))
        .some((type) => someType(type, hidesCode) || hasCell(db, type) || hasNoticeableDrop(db, type))
    );
  }

  private bodyReachesOut({ def, args }: { def: DefId; args: readonly TyId[] }): boolean {
    const { db, sema } = this.tree;
    const data = itemData(db, def);
    const parent = parentOf(db, def);
    if (data.kind !== "fn" || !data.hasBody || this.depth >= MAX_CALL_DEPTH) return true;
    if (parent !== undefined && kindOf(db, parent) === "trait") return true;
    const callee = new BodyTree(sema, new Code(sema, def));
    if (callee.types.bindingTypes.some((type) => hasNoticeableDrop(db, type))) return true;
    return new Behaviour(callee, [callee.body.root], this.depth + 1, args).touchesOutside;
  }
}

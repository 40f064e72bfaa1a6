/** Fixes for a change through a `&`. They follow the reference back to where it was made. */
import { type BindingId, type DefId, type ExprId, itemData } from "../../../names";
import { type Located, beside } from "../../../semantics";
import type * as ast from "../../../syntax";
import { isMutableRef, tyData } from "../../../types";
import { binderOf } from "../../assists/common/bindings";
import type { BodyTree } from "../../assists/common/motion";
import type { AssistContext } from "../../assists/context";
import type { Substitution } from "../../edit";
import type { Fault } from "../../../checks";
import { type Alternatives, defineTriedFix, substituting } from "./trial";
import { before, treeOf } from "./written";

/** Gathers the `mut`s that let a variable change what it refers to. */
class Widening {
  readonly edits: Substitution[] = [];
  /** The parameter that the reference comes from, if it has to change. */
  param: ast.Param | ast.SelfParam | undefined;

  constructor(
    private readonly ctx: AssistContext,
    private readonly tree: BodyTree,
  ) {}

  variable(binding: BindingId): void {
    const { body, code } = this.tree;
    const pattern = code.patSyntax(body.bindings[binding].patterns[0]);
    if (!pattern) return;
    const { node } = pattern;
    const holder = node.kind === "SelfParam" ? node : node.parent;
    if (holder?.kind === "Param" || holder?.kind === "SelfParam") this.param = holder;
    if (node.kind === "SelfParam" || node.kind === "IdentPat") {
      if (node.isRef && !node.isMut) this.insertMut(pattern, node.name);
    }
    const type = holder && "type" in holder ? holder.type : undefined;
    if (type?.kind === "RefType" && !type.isMut) this.insertMut(pattern, type.type);
    const value = binderOf(body, binding)?.value;
    if (value !== undefined) this.value(value);
  }

  private value(id: ExprId): void {
    const { tree } = this;
    const expr = tree.body.exprs[id];
    const written = tree.code.exprSyntax(id);
    if (written?.node.kind === "RefExpr" && !written.node.isMut) this.insertMut(written, written.node.expr?.firstToken);
    const root = tree.rootOf(expr.kind === "borrow" ? expr.operand : id);
    const type = root === undefined ? undefined : tree.types.bindingTypes[root];
    if (root !== undefined && type !== undefined && tyData(type).kind === "ref" && !isMutableRef(type))
      this.variable(root);
  }

  private insertMut(anchor: Located, next: ast.SyntaxElement | undefined): void {
    this.edits.push(...before(this.ctx, anchor, next, "mut "));
  }
}

/** Turns the `&` into `&mut` where this file's calls of the function borrow for `param`. */
function inCallers(ctx: AssistContext, def: DefId, param: ast.Param): Substitution[] {
  const data = itemData(ctx.db, def);
  const list = param.parent;
  if (data.kind !== "fn" || list?.kind !== "ParamList" || list.parent?.kind !== "Fn") return [];
  const name = list.parent.name?.ident;
  const fromEnd = list.params.indexOf(param) - list.params.length;
  return ctx.root.node.descendantsOfKind("ArgList").flatMap(({ args, parent: call }) => {
    const argument = args.at(fromEnd);
    if (argument?.kind !== "RefExpr" || argument.isMut) return [];
    const path = call?.kind === "CallExpr" && call.callee?.kind === "PathExpr" ? call.callee.path : undefined;
    const called = call?.kind === "MethodCallExpr" ? call.nameRef : path?.segments.at(-1)?.nameRef;
    const found = called && called.ident === name ? ctx.definitionOf(called) : undefined;
    return found?.kind === "def" && found.def === def
      ? before(ctx, beside(ctx.root, argument), argument.expr, "mut ")
      : [];
  });
}

function widenings(ctx: AssistContext, fault: Fault, ofSelf: boolean): Alternatives[] {
  const [tree, { flow }] = [treeOf(ctx, fault), fault.finding.report];
  if (!tree || flow?.kind !== "readOnly" || flow.why.kind !== "reference" || flow.why.variable === undefined) return [];
  const widening = new Widening(ctx, tree);
  widening.variable(flow.why.variable);
  const { edits, param } = widening;
  if ((param?.kind === "SelfParam") !== ofSelf) return [];
  if (param?.kind === "SelfParam") return [[substituting("Change `&self` to `&mut self`", ...edits)]];
  const name = param?.pat?.text ?? tree.body.bindings[flow.why.variable].name;
  const calls = param ? inCallers(ctx, tree.code.owner, param) : [];
  return [[substituting(`Make \`${name}\` a \`&mut\` reference`, ...edits, ...calls)]];
}

export const makeReferenceMutable = defineTriedFix({
  id: "make_reference_mutable",
  doc: "Turns the `&` that a change goes through into `&mut`: at the borrow, or in the parameter's type and in this file's calls.",
  example: {
    before: "fn reset(count: &u32) { *co$0unt = 0; }\nfn run() { let count = 1; reset(&count); }",
    after: "fn reset(count: &mut u32) { *count = 0; }\nfn run() { let mut count = 1; reset(&mut count); }",
  },
  mends: ["read-only"],
  propose: (ctx, fault) => widenings(ctx, fault, false),
});

export const makeSelfMutable = defineTriedFix({
  id: "make_self_mutable",
  doc: "Gives a method that changes its receiver `&mut self`. The variables that this file calls it on become `mut`.",
  example: {
    before: "struct Clock(u32);\nimpl Clock {\n    fn tick(&self) { self.$00 += 1; }\n}",
    after: "struct Clock(u32);\nimpl Clock {\n    fn tick(&mut self) { self.0 += 1; }\n}",
  },
  mends: ["read-only"],
  propose: (ctx, fault) => widenings(ctx, fault, true),
});

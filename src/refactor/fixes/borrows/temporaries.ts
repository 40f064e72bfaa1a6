import { isKind } from "../../../base/tags";
import { changesPlace } from "../../../flow";
import * as ast from "../../../syntax";
import { Behaviour, type BodyTree, canHoist, outermostIn, replacing } from "../../assists/common/motion";
import type { AssistContext } from "../../assists/context";
import { freshLocalName } from "../../assists/extract/names";
import { lifted, rust, tabStop } from "../../edit";
import type { FixOffer } from "../define";
import { defineTriedFix } from "./trial";
import { type Written, treeOf, writtenExpr } from "./written";

/** The statements around the value that it can be computed ahead of, the innermost first. */
function statementsAround(ctx: AssistContext, tree: BodyTree, { expr, range }: Written): ast.SyntaxNode[] {
  const own = new Behaviour(tree, [expr]);
  return ctx.root.node
    .covering(range)
    .ancestors()
    .flatMap((node) => {
      const { parent } = node;
      if (!ast.isExpr(node) || !isKind(parent, "ExprStmt", "LetStmt", "BlockExpr")) return [];
      const statement = parent.kind === "BlockExpr" ? node : parent;
      const outer = node.kind === "MacroExpr" ? outermostIn(tree, expr, node) : ctx.exprOf(node)?.expr;
      const isSafe =
        outer !== undefined && !tree.approach(outer, expr)?.conditional && canHoist(tree, expr, own, outer);
      return isSafe && statement.attrs.length === 0 ? statement : [];
    });
}

export const bindTemporary = defineTriedFix({
  id: "bind_temporary",
  doc: "Keeps a temporary that is dropped too early in a variable. Not if it would then be computed ahead of something that has to run first.",
  example: {
    before: "fn size() -> usize {\n    let text = String::n$0ew().as_str();\n    text.len()\n}",
    after:
      "fn size() -> usize {\n    let $0binding = String::new();\n    let text = binding.as_str();\n    text.len()\n}",
  },
  mends: ["dangling-borrow"],
  propose(ctx, fault) {
    const [tree, { borrow }] = [treeOf(ctx, fault), fault.finding.report];
    if (!tree || fault.code !== "E0716" || borrow?.kind !== "dangling" || !("expr" in borrow.owner)) return [];
    const value = writtenExpr(ctx, tree, borrow.owner.expr);
    if (!value) return [];
    const name = freshLocalName(tree, "binding");
    const use = tree.use(value.expr);
    const pattern = rust`${changesPlace(use) && !use.throughPointer ? "mut " : ""}${tabStop()}${name}`;
    const { parent } = value.node;
    const isParenthesized = parent?.kind === "ParenExpr" && parent.source === ctx.text;
    const offers = statementsAround(ctx, tree, value).map((statement): FixOffer => ({
      label: "Bind the temporary with `let`",
      edit(builder) {
        builder.insertBefore(statement, rust`let ${pattern} = ${lifted({ ...value.range, source: ctx.text })};`);
        builder.substitute([isParenthesized ? { range: parent, with: name } : replacing(value, name)]);
      },
    }));
    return [offers];
  },
});

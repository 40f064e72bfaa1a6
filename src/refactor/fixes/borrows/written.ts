/** From a finding in a lowered body to the code that the user wrote. */
import type { TextRange } from "../../../base/text";
import type { ExprId, PatId } from "../../../names";
import { Code, type Located } from "../../../semantics";
import type * as ast from "../../../syntax";
import { rangeInFile } from "../../assists/common/expanded";
import { BodyTree, type ExprSpot, spotOf } from "../../assists/common/motion";
import type { AssistContext } from "../../assists/context";
import { type Fragment, type Piece, type Substitution, copied, insertion } from "../../edit";
import type { Fault } from "../../../checks";

export function treeOf({ sema }: AssistContext, { finding }: Fault): BodyTree | undefined {
  const { site } = finding.report;
  return "owner" in site ? new BodyTree(sema, new Code(sema, site.owner)) : undefined;
}

export interface Written extends ExprSpot {
  readonly code: Fragment;
}

function macroCallFor(ctx: AssistContext, tree: BodyTree, expr: ExprId): ExprSpot | undefined {
  const near = tree.near(expr);
  const node = near?.file === ctx.file ? ctx.root.node.covering(near).closest("MacroExpr") : undefined;
  if (!node || ctx.exprOf(node)?.expr !== expr) return undefined;
  return { expr, node, range: { file: ctx.file, start: node.start, end: node.end }, template: undefined };
}

/** An expression in this file, which may be in a macro's arguments, or be a whole macro call. */
export function writtenExpr(ctx: AssistContext, tree: BodyTree, expr: ExprId | undefined): Written | undefined {
  const spot = expr === undefined ? undefined : (macroCallFor(ctx, tree, expr) ?? spotOf(tree, expr));
  return spot?.range.file === ctx.file && !spot.template ? { ...spot, code: copied(ctx.text, spot.range) } : undefined;
}

/** Inserts before `part`, which is in the same text as `anchor`. Nothing if a macro wrote it. */
export function before(ctx: AssistContext, anchor: Located, part: TextRange | undefined, text: Piece): Substitution[] {
  const range = part && rangeInFile(ctx, anchor, part);
  return range ? [insertion(range.start, text)] : [];
}

export function identPattern(tree: BodyTree, pat: PatId): Located<ast.IdentPat> | undefined {
  const found = tree.code.patSyntax(pat);
  return found?.node.kind === "IdentPat" ? { ...found, node: found.node } : undefined;
}

const MAX_QUOTED = 30;

/** For a label. */
export function quoted({ code: { text } }: Written): string {
  return text.length > MAX_QUOTED || text.includes("\n") ? "the value" : `\`${text}\``;
}

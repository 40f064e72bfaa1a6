/** Fixes that change a name. */
import { crateOf, escapeName } from "../../names";
import type * as ast from "../../syntax";
import { buildRename } from "../rename";
import { defineFix } from "./define";

/** The field of a record expression or pattern that this name is the whole of. */
function shorthandAround(node: ast.SyntaxNode): ast.RecordExprField | ast.RecordPatField | undefined {
  const field = node.closest("RecordExprField", "RecordPatField");
  return field && !field.nameRef && field.end === node.end ? field : undefined;
}

export const fixSpelling = defineFix({
  id: "fix_spelling",
  doc: "Replaces a name that cannot be found with the existing one that is closest to it.",
  example: {
    before: "fn area(width: u32) -> u32 { width * wid$0ht }",
    after: "fn area(width: u32) -> u32 { width * width }",
  },
  offer(ctx, fault, node) {
    const similar = fault.finding.report.similar?.();
    if (similar === undefined) return undefined;
    const name = escapeName(ctx.db, similar, crateOf(ctx.root.source));
    const shorthand = shorthandAround(node);
    return {
      label: `Change to \`${similar}\``,
      edit(builder) {
        if (!shorthand) builder.replace(fault, name);
        else if (fault.id === "no-such-field") builder.insert(shorthand.start, `${name}: `);
        else builder.insert(shorthand.end, `: ${name}`);
      },
    };
  },
});

export const changeCase = defineFix({
  id: "change_case",
  doc: "Renames an item or variable to the conventional case, everywhere.",
  example: {
    before: "fn make$0Tea() {}\nfn main() { makeTea() }",
    after: "fn make_tea() {}\nfn main() { make_tea() }",
  },
  mends: ["incorrect-case"],
  check: "meaning",
  offer({ db, file }, { start, finding }) {
    const name = finding.report.conventional ?? "";
    return {
      label: `Rename to ${name}`,
      isPreferred: true,
      edit: (builder) => buildRename(db, builder, { file, offset: start }, name),
    };
  },
});

export const markUnusedVariable = defineFix({
  id: "mark_unused_variable",
  doc: "Starts the name of an unused variable with `_`.",
  example: { before: "fn zero(cou$0nt: u32) -> u32 { 0 }", after: "fn zero(_count: u32) -> u32 { 0 }" },
  mends: ["unused-variables"],
  check: "meaning",
  offer({ db, file }, { start }, node) {
    if (node.kind !== "Name") return undefined;
    return {
      label: `Rename ${node.ident} to _${node.ident}`,
      isPreferred: true,
      edit: (builder) => buildRename(db, builder, { file, offset: start }, `_${node.ident}`),
    };
  },
});

import { hasLineBreak } from "../../../../base/lines";
import { fieldOfElement } from "../../../../flow/walk";
import { type Located, beside } from "../../../../semantics";
import * as ast from "../../../../syntax";
import { type Piece, copied, needsParentheses } from "../../../edit";
import type { Usage } from "../../../../ide/references/search";
import { defineAssist } from "../../define";
import { NestedEdits } from "../support/nested-edits";
import { adaptWithClosure, asFunctionUse, pathOwnerOf, refuseGenerated } from "../support/uses";
import { spelledNode, spelledToken, writtenList } from "../support/written";
import { type Conversion, relisted, subjectAtCursor, usesOfField, usesOfName } from "./subject";

const fieldName = (index: number): string => `field${index + 1}`;

function convertDeclaration({ ctx, builder, edits, node, fieldList }: Conversion): void {
  const list = writtenList(ctx.sema, beside(ctx.root, fieldList)) ?? builder.refuse("The fields do not parse.");
  const clause = node.kind === "Struct" ? node.whereClause : undefined;
  edits.rewrite({ ...list, start: list.lead, end: node.kind === "Struct" ? node.end : list.end }, (copy) => {
    const fields = fieldList.fields.map((field, index): Piece => {
      const { start } = field.type ?? field;
      const gap = /\S/.test(ctx.text[start - 1]) && start > field.start ? " " : "";
      return [copy({ start: field.start, end: start }), gap, fieldName(index), ": ", copy({ start, end: field.end })];
    });
    const comma = clause && hasLineBreak(ctx.text, clause.start, clause.end) && !clause.text.endsWith(",") ? "," : "";
    return [clause && copied(ctx.text, { start: list.end, end: clause.end }), comma, relisted(list, fields, "{}")];
  });
}

/** A call of the constructor, or a pattern. `holder` is the node that has the parentheses. */
function convertList(
  conversion: Conversion,
  usage: Usage,
  whole: Located,
  holder: ast.SyntaxNode,
  elements: readonly ast.SyntaxNode[],
): void {
  const {
    ctx: { sema },
    builder,
    edits,
    fieldList,
  } = conversion;
  const list = writtenList(sema, beside(whole, holder));
  const open = holder.token("(");
  const name = spelledToken(sema, whole, open?.previousNonTrivia);
  // In `$name(..)` the parentheses may serve other types too.
  if (!list || list.entries.length !== elements.length || name?.file !== list.file || name.end !== list.lead)
    return refuseGenerated(builder, usage);
  const rest = elements.findIndex(({ text }) => text === "..");
  const given = list.entries.filter((_, at) => at !== rest);
  edits.rewrite({ ...list, start: list.lead }, (copy) => {
    const fields = given.map((entry, at): Piece => {
      const index = fieldOfElement(at, given.length, rest < 0 ? undefined : rest, fieldList.fields.length);
      const value = copy(entry);
      return value.text === fieldName(index) ? value : [fieldName(index), ": ", value];
    });
    if (rest < 0) return relisted(list, fields, "{}");
    // No comma may follow the `..` of a record.
    const last = list.entries[list.entries.length - 1];
    const hasTrailingComma = list.source.slice(last.end, list.end).includes(",");
    return relisted(hasTrailingComma ? { ...list, entries: [] } : list, [...fields, ".."], "{}");
  });
  const record = ast.parse("S {}", "expression").expr;
  if (whole.node.kind === "CallExpr" && record && needsParentheses(record, whole.node)) {
    edits.surround(spelledNode(sema, whole) ?? refuseGenerated(builder, usage), "(", ")");
  }
}

function convertAccess({ ctx, builder, edits }: Conversion, usage: Usage, name: string): void {
  edits.replace(usage, name);
  const { at } = usage.occurrence;
  const call = at.node.parent.parent;
  if (call?.kind !== "MethodCallExpr" || !call.receiver) return;
  // `pair.0(x)` calls the field, where `pair.name(x)` would call a method.
  const receiver = spelledNode(ctx.sema, beside(at, call.receiver));
  if (receiver?.file !== usage.file || receiver.end > usage.start) refuseGenerated(builder, usage);
  edits.surround({ ...receiver, end: usage.end }, "(", ")");
}

function convertUses(conversion: Conversion): void {
  const { ctx, builder, edits, fieldList } = conversion;
  const names = fieldList.fields.map((_, index) => fieldName(index));
  for (const [index, name] of names.entries())
    for (const usage of usesOfField(conversion, index)) convertAccess(conversion, usage, name);
  for (const usage of usesOfName(conversion)) {
    const owner = pathOwnerOf(usage);
    if (owner?.node.kind === "TupleStructPat") convertList(conversion, usage, owner, owner.node, owner.node.fields);
    const use = asFunctionUse(usage);
    if (use?.at.node.kind === "PathExpr")
      adaptWithClosure(ctx.sema, builder, edits, use, names, (path) => [path, ` { ${names.join(", ")} }`]);
    else if (use?.at.node.argList)
      convertList(conversion, usage, use.at, use.at.node.argList, use.at.node.argList.args);
  }
}

export const convertTupleStructToNamedStruct = defineAssist({
  id: "convert_tuple_struct_to_named_struct",
  kind: "refactor.rewrite",
  doc: "Names the fields of a tuple struct or variant, and rewrites every use. A constructor that is passed as a function becomes a closure.",
  example: {
    before: "struct $0Meters(u32);\nfn double(old: Meters) -> Meters { Meters(old.0 * 2) }",
    after: "struct Meters { field1: u32 }\nfn double(old: Meters) -> Meters { Meters { field1: old.field1 * 2 } }",
  },
  offer(ctx) {
    const subject = subjectAtCursor(ctx, "TupleFieldList");
    if (!subject) return undefined;
    return {
      label: "Convert to named struct",
      target: subject.node,
      edit(builder) {
        const conversion = { ...subject, ctx, builder, edits: new NestedEdits() };
        convertUses(conversion);
        convertDeclaration(conversion);
        conversion.edits.applyTo(ctx.db, builder);
      },
    };
  },
});

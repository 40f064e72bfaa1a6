import { addTo } from "../../../../base/collections";
import { isKind } from "../../../../base/tags";
import type { FileRange } from "../../../../base/text";
import { isForeignNonExhaustive } from "../../../../flow/type-facts";
import { isFieldVisible } from "../../../../types";
import { somePat } from "../../../../flow/walk";
import { kindOf, resolvePath, scopeOf, simplePath } from "../../../../names";
import { type Located, areTwins, beside, classify, classifyPath, patAt, scopeAt } from "../../../../semantics";
import type * as ast from "../../../../syntax";
import { type Piece, copied } from "../../../edit";
import { type Usage, rangesOfWord } from "../../../../ide/references/search";
import { effectsOfSyntax } from "../../common/evaluation";
import type { AssistContext } from "../../context";
import { defineAssist } from "../../define";
import { NestedEdits } from "../support/nested-edits";
import { commute } from "../support/ordering";
import { mayHaveNoticeableDrop } from "../support/type-facts";
import { pathOwnerOf, refuseGenerated } from "../support/uses";
import { type WrittenList, spelledToken, writtenList } from "../support/written";
import { type Conversion, type Subject, relisted, subjectAtCursor, usesOfField, usesOfName } from "./subject";

type RecordUse = Located<ast.RecordExpr | ast.RecordPat>;

interface Entry {
  /** Of the field in its declaration. */
  readonly index: number;
  readonly node: ast.RecordExprField | ast.RecordPatField;
  readonly usage: Usage;
}

function convertDeclaration({ ctx, builder, edits, node, fieldList }: Conversion): void {
  const list = writtenList(ctx.sema, beside(ctx.root, fieldList));
  if (!list || fieldList.kind !== "RecordFieldList") return builder.refuse("The fields do not parse.");
  const clause = node.kind === "Struct" ? node.whereClause : undefined;
  const start = clause?.firstToken?.previousNonTrivia?.end ?? list.lead;
  const predicates = clause && copied(ctx.text, { start, end: (clause.predicates.at(-1) ?? clause).end });
  edits.rewrite({ ...list, start }, (copy) => {
    const fields = fieldList.fields.map((field) =>
      copy(
        field,
        field.name && field.type ? [{ range: { start: field.name.start, end: field.type.start }, with: "" }] : [],
      ),
    );
    return [relisted(list, fields, "()"), predicates, node.kind === "Struct" ? ";" : ""];
  });
}

/** `Name(..)` names the constructor, which an alias lacks and which is as private as the most private field. */
function seesConstructor({ ctx: { db, sema }, def, fieldList }: Conversion, record: RecordUse): boolean {
  const { path } = record.node;
  const named = path && classifyPath(sema, beside(record, path), path.segments.length)[0]?.definition;
  if (named?.kind !== "selfType" && !(named?.kind === "def" && areTwins(sema.db, named.def, def))) return false;
  const qualifier = path && classifyPath(sema, beside(record, path), path.segments.length - 1)[0]?.definition;
  const isInModule =
    path?.segments.length === 1 || (qualifier?.kind === "def" && kindOf(db, qualifier.def) === "module");
  // `Self::Output` is an alias too.
  if (kindOf(db, def) === "struct" && !isInModule) return false;
  const { module } = scopeAt(sema, record);
  if (isForeignNonExhaustive(db, { module }, def)) return false;
  return fieldList.fields.every((_, index) => isFieldVisible(db, { module }, def, index));
}

/** Values are evaluated, and bindings dropped, by the order in which they are written. */
function canSwap({ ctx: { db, sema } }: Conversion, record: RecordUse, a: Entry["node"], b: Entry["node"]): boolean {
  if (a.kind === "RecordExprField" && b.kind === "RecordExprField") {
    return commute(
      a.expr && effectsOfSyntax(sema, beside(record, a.expr)),
      b.expr && effectsOfSyntax(sema, beside(record, b.expr)),
    );
  }
  return [a, b].some((field) => {
    const found = field.kind === "RecordPatField" && field.pat ? patAt(sema, beside(record, field.pat)) : undefined;
    return (
      found &&
      !somePat(
        found.code.body,
        found.pat,
        (pat) => pat.kind === "binding" && mayHaveNoticeableDrop(db, found.code.types.bindingTypes[pat.binding]),
      )
    );
  });
}

function fitsParentheses(
  conversion: Conversion,
  record: RecordUse,
  list: WrittenList,
  entries: readonly Entry[],
): boolean {
  const { node } = record;
  if (node.kind === "RecordExpr" && node.fieldList?.hasRest) return false;
  if (entries.length !== node.fieldList?.fields.length || entries.some((entry) => entry.node.attrs.length > 0))
    return false;
  const keepsPlaces =
    entries.length === conversion.fieldList.fields.length && entries.every(({ index }, at) => index === at);
  if ((list.hasComments && !keepsPlaces) || !seesConstructor(conversion, record)) return false;
  // What a macro's rules are given differs from call to call.
  if (!keepsPlaces && node.kind === "RecordExpr" && list.source.slice(list.start, list.end).includes("$")) return false;
  return entries.every((entry, at) =>
    entries
      .slice(at + 1)
      .every((later) => entry.index < later.index || canSwap(conversion, record, entry.node, later.node)),
  );
}

function convertRecord(conversion: Conversion, record: RecordUse, found: readonly Entry[]): void {
  const { ctx, builder, edits, fieldList } = conversion;
  const fields: readonly ast.SyntaxNode[] = record.node.fieldList?.fields ?? [];
  const entries = found.toSorted((a, b) => a.node.start - b.node.start);
  const list = record.node.fieldList && writtenList(ctx.sema, beside(record, record.node.fieldList));
  const isWrittenHere =
    list && entries.every(({ usage }) => usage.file === list.file && list.start < usage.start && usage.end < list.end);
  if (!list || !isWrittenHere || !fitsParentheses(conversion, record, list, entries)) {
    // `Name { 1: b, 0: a }` is valid for a tuple struct, and changes nothing else.
    for (const { index, node, usage } of entries) {
      if (node.nameRef) edits.replace(usage, `${index}`);
      else if (!isWrittenHere) refuseGenerated(builder, usage);
      else edits.surround({ ...usage, start: usage.start - shorthandPrefix(node) }, `${index}: `, "");
    }
    return;
  }
  const valueOf = ({ node, usage }: Entry): FileRange => {
    const range = list.entries[fields.indexOf(node)];
    if (!node.nameRef) return range;
    const colon = spelledToken(ctx.sema, record, node.token(":")) ?? refuseGenerated(builder, usage);
    return { ...range, start: range.end - list.source.slice(colon.end, range.end).trimStart().length };
  };
  edits.rewrite({ ...list, start: list.lead }, (copy) => {
    const slots: Piece[] = fieldList.fields.map(() => "_");
    for (const entry of entries) slots[entry.index] = copy(valueOf(entry));
    const used = Math.max(-1, ...entries.map(({ index }) => index)) + 1;
    return relisted(list, used < slots.length ? [...slots.slice(0, used), ".."] : slots, "()");
  });
}

/** The length of the `ref mut ` before a shorthand's name. */
function shorthandPrefix(field: Entry["node"]): number {
  const pat = field.kind === "RecordPatField" ? field.pat : undefined;
  return pat?.kind === "IdentPat" && pat.name ? pat.name.start - pat.start : 0;
}

function convertUses(conversion: Conversion): void {
  const records = new Map<ast.SyntaxNode, RecordUse>();
  const entries = new Map<ast.SyntaxNode, Entry[]>();
  for (const index of conversion.fieldList.fields.keys()) {
    for (const usage of usesOfField(conversion, index)) {
      const { at } = usage.occurrence;
      const node = at.node.parent.closest("FieldExpr", "BuiltinExpr", "RecordExprField", "RecordPatField");
      const record = node?.closest("RecordExpr", "RecordPat");
      if (record && (node?.kind === "RecordExprField" || node?.kind === "RecordPatField")) {
        records.set(record, beside(at, record));
        addTo(entries, record, { index, node, usage });
      } else conversion.edits.replace(usage, `${index}`);
    }
  }
  for (const usage of usesOfName(conversion)) {
    const owner = pathOwnerOf(usage);
    if (owner?.node.kind !== "RecordExpr" && owner?.node.kind !== "RecordPat") continue;
    // Those that name no field. They stay valid as they are, so one that a macro puts together is left alone.
    const list =
      owner.node.fieldList?.fields.length === 0 &&
      writtenList(conversion.ctx.sema, beside(owner, owner.node.fieldList));
    if (list && list.file === usage.file && list.lead === usage.end) records.set(owner.node, beside(owner, owner.node));
  }
  for (const [node, record] of records) convertRecord(conversion, record, entries.get(node) ?? []);
}

/**
 * As in `getters!(from, to)`, where a number would not do.
 * Only this file is looked at, which is where such calls tend to be.
 */
function isFieldPassedToMacro(ctx: AssistContext, { def, fieldList }: Subject): boolean {
  const names = fieldList.fields.flatMap((field) =>
    field.kind === "RecordField" && field.name ? [field.name.text] : [],
  );
  return names
    .flatMap((name) => [...rangesOfWord(ctx.text, name)])
    .some(({ start, end }) => {
      if (!/^\s*[,;)\]]/.test(ctx.text.slice(end, end + 20))) return false;
      const node = ctx.root.node.tokenAt(start, "right");
      if (node?.parent.kind !== "TokenTree" || !/^[,;([]$/.test(node.previousNonTrivia?.text ?? "")) return false;
      return classify(ctx.sema, beside(ctx.root, node)).some(
        ({ definition, at }) =>
          definition.kind === "field" &&
          definition.owner === def &&
          isKind(at.node.parent.parent, "FieldExpr", "RecordExprField", "RecordPatField"),
      );
    });
}

export const convertNamedStructToTupleStruct = defineAssist({
  id: "convert_named_struct_to_tuple_struct",
  kind: "refactor.rewrite",
  doc: "Takes the names from the fields of a struct or variant, and rewrites every use. Where parentheses would change the order of evaluation or are not allowed, fields are numbered: `Span { 1: end(), 0: start() }`.",
  example: {
    before: "struct $0Span { from: u32, to: u32 }\nfn after(old: Span) -> Span { Span { to: 9, from: old.to } }",
    after: "struct Span(u32, u32);\nfn after(old: Span) -> Span { Span(old.1, 9) }",
  },
  offer(ctx) {
    const subject = subjectAtCursor(ctx, "RecordFieldList");
    if (!subject || subject.fieldList.fields.some((field) => field.kind === "RecordField" && field.defaultValue))
      return undefined;
    if (isFieldPassedToMacro(ctx, subject)) return undefined;
    const { node, def } = subject;
    // The constructor needs the name among values too.
    if (
      node.kind === "Struct" &&
      resolvePath(ctx.db, scopeOf(ctx.db, def), simplePath(node.name?.ident ?? ""), "value") !== undefined
    )
      return undefined;
    return {
      label: "Convert to tuple struct",
      target: node,
      edit(builder) {
        const conversion = { ...subject, ctx, builder, edits: new NestedEdits() };
        convertUses(conversion);
        convertDeclaration(conversion);
        conversion.edits.applyTo(ctx.db, builder);
      },
    };
  },
});

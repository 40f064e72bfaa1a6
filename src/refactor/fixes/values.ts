/** Fixes that adapt a value to the type that is expected of it. */
import { indentationAt, startsLine } from "../../base/lines";
import { crateOf, fileOf, isVisibleFrom, moduleOf, sourceOf } from "../../names";
import { declarationOf, exprAt, writtenSpan } from "../../semantics";
import type * as ast from "../../syntax";
import * as types from "../../types";
import { rewrite } from "./adaptations";
import { defineFix } from "./define";
import { changesForDemand } from "./demands";
import { WRAPPERS, argumentsOf, changesForMismatch, mismatchOf } from "./mismatches";

export const adaptValue = defineFix({
  id: "adapt_value",
  doc: "Mends a type mismatch, an unmet bound, an operator or a missing member: adds or removes `&`, `&mut`, `*`, `.await`, `?`, `Ok`, `Err` or `Some`, or adds `.to_owned()` or `.into()`.",
  example: {
    before: "fn find() -> Option<u32> { 4$02 }",
    after: "fn find() -> Option<u32> { Some(42) }",
    label: "Wrap in Some",
  },
  mends: ["type-mismatch", "unmet-bound", "unsupported-operator", "unresolved-method", "unresolved-field"],
  offer(ctx, fault) {
    const changes = fault.id === "type-mismatch" ? changesForMismatch(ctx, fault) : changesForDemand(ctx, fault);
    // A bound may as well be met by a derive or an impl.
    const isPreferred = changes.length === 1 && !fault.finding.report.unmet;
    return changes.map(({ label, value, content }) => ({
      label,
      isPreferred,
      edit: (builder) => rewrite(builder, value, content),
    }));
  },
});

export const giveBlockValue = defineFix({
  id: "give_block_a_value",
  doc: "Gives a block the value that is expected of it, by dropping its last `;` or by ending it with `Ok(())` or `Some(())`.",
  example: { before: "fn two() -> u$032 { 1 + 1; }", after: "fn two() -> u32 { 1 + 1 }" },
  mends: ["type-mismatch"],
  offer(ctx, fault) {
    const mismatch = mismatchOf(ctx, fault);
    const { source } = fault.finding.node;
    if (mismatch?.expr.kind !== "BlockExpr" || mismatch.expr.tailExpr) return undefined;
    const { expr: block, expected, fits } = mismatch;
    const last = block.statements.at(-1);
    const inFile = (token: ast.SyntaxToken | undefined) =>
      token && writtenSpan(ctx.db, { source, start: token.start, end: token.end });
    const value = last?.kind === "ExprStmt" && last.expr ? exprAt(ctx.sema, { source, node: last.expr }) : undefined;
    const type = value?.code.types.exprTypes[value.expr];
    const semicolon = inFile(last?.token(";"));
    if (semicolon && type !== undefined && !types.hasUnknown(type) && fits(type)) {
      return { label: "Remove this semicolon", isPreferred: true, edit: (builder) => builder.delete(semicolon) };
    }
    const wrapper = WRAPPERS.find(
      ([, owner, index]) => index === 0 && argumentsOf(ctx, expected, owner)?.[0] === types.UNIT,
    );
    const [first, end] = [inFile(last?.firstToken), inFile(last?.lastToken ?? block.token("{"))];
    if (!wrapper || !end) return undefined;
    const tail = `${wrapper[0]}(())`;
    return {
      label: `Insert ${tail} as the tail of this block`,
      isPreferred: true,
      edit: (builder) =>
        first ? builder.insertAfter({ start: first.start, end: end.end }, tail) : builder.insert(end.end, ` ${tail} `),
    };
  },
});

export const switchMemberKind = defineFix({
  id: "call_method_or_field",
  doc: "Adds the parentheses that a method needs to be called, or those that a field needs.",
  example: {
    before: "fn size(text: &str) -> usize { text.le$0n }",
    after: "fn size(text: &str) -> usize { text.len() }",
  },
  mends: ["unresolved-field", "unresolved-method"],
  offer(_, fault, node) {
    if (!fault.finding.report.otherKindExists) return undefined;
    if (fault.id === "unresolved-field") {
      return {
        label: "Use parentheses to call the method",
        isPreferred: true,
        edit: (builder) => builder.insert(fault.end, "()"),
      };
    }
    const call = node.parent;
    if (call?.kind !== "MethodCallExpr") return undefined;
    return {
      label: "Use parentheses to call the value of the field",
      edit(builder) {
        builder.insert(call.start, "(");
        builder.insert(fault.end, ")");
      },
    };
  },
});

export const createField = defineFix({
  id: "create_field",
  doc: "Adds a field that a struct literal names to the struct, with the type of its value.",
  example: {
    before: "struct Lamp { watts: u8 }\nconst DESK: Lamp = Lamp { watts: 9, $0dimmable: false };",
    after: "struct Lamp { watts: u8, dimmable: bool }\nconst DESK: Lamp = Lamp { watts: 9, dimmable: false };",
  },
  mends: ["no-such-field"],
  offer(ctx, fault, node) {
    const { db, sema } = ctx;
    const { def } = fault.finding.report;
    const value = node.closest("RecordExprField", "RecordPatField");
    const type = value?.kind === "RecordExprField" && value.expr ? ctx.typeOf(value.expr) : undefined;
    if (def === undefined || type === undefined || types.has(type, types.Has.param) || db.crate(crateOf(def)).readOnly)
      return undefined;
    const owner = declarationOf(sema, def);
    const list = owner && "fieldList" in owner.node ? owner.node.fieldList : undefined;
    const last = list?.kind === "RecordFieldList" ? list.fields.at(-1) : undefined;
    const written = types.typeAsSource(db, type, moduleOf(db, def));
    // A reference would need a lifetime.
    if (!owner || !last || sourceOf(db, owner.source).kind !== "file" || !written || written.includes("&"))
      return undefined;
    const isElsewhere =
      owner.node.kind !== "Variant" && !isVisibleFrom(db, moduleOf(db, def), ctx.scopeAt(node).module);
    const field = `${isElsewhere ? "pub " : ""}${ctx.text.slice(fault.start, fault.end)}: ${written}`;
    const gap = startsLine(last.source, last.start) ? `\n${indentationAt(last.source, last.start)}` : " ";
    return {
      label: "Create field",
      edit: (builder) => builder.in(fileOf(db, owner.source)).insert(last.end, `,${gap}${field}`),
    };
  },
});

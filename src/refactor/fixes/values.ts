/** Fixes that adapt a value to the type that is expected of it. */
import { indentationAt, startsLine } from "../../base/lines";
import { type Scope, crateOf, fileOf, isVisibleFrom, moduleOf, sourceOf } from "../../names";
import { beside, declarationOf, exprAt, scopeAt, writtenSpan } from "../../semantics";
import * as ast from "../../syntax";
import * as types from "../../types";
import type { TyId } from "../../types";
import type { AssistContext } from "../assists/context";
import { stdEnumOf, stdTypeName, stdVariantPath } from "../assists/common/std-enums";
import { type Piece, rust } from "../edit";
import type { Fault } from "../../checks";
import { adaptationsOf, isComparison, rewrite, valueAt, withSuffix } from "./adaptations";
import { defineFix } from "./define";
import { type Change, changesForDemand } from "./demands";
import { converts } from "./surroundings";

interface Mismatch {
  readonly expected: TyId;
  readonly actual: TyId;
  readonly scope: Scope;
  /** In the file, or in an expansion if it is a macro's argument. */
  readonly expr: ast.Expr;
  fits(from: TyId, to?: TyId): boolean;
}

function mismatchOf({ db, sema }: AssistContext, { finding }: Fault): Mismatch | undefined {
  const { expected, actual } = finding.report;
  const expr = finding.node.node;
  if (expected === undefined || actual === undefined || !ast.isExpr(expr)) return undefined;
  const scope = scopeAt(sema, finding.node);
  // A number without a suffix only fell back to its type, and takes any other.
  const written = expr.kind === "BlockExpr" ? (expr.statements.at(-1)?.text ?? "") : expr.text;
  const isOpen = !/[a-z]/.test(written.replace(/^(Some|Ok|Err)\(/, ""));
  const fits = (from: TyId, to = expected): boolean =>
    types.couldCoerce(db, scope, from, to) ||
    (isOpen && ((from === types.I32 && types.isInteger(to)) || (from === types.F64 && types.isFloat(to))));
  return { expected, actual, scope, expr, fits };
}

const WRAPPERS = [
  ["Some", "Option", 0],
  ["Ok", "Result", 0],
  ["Err", "Result", 1],
] as const;

function argumentsOf({ db }: AssistContext, ty: TyId, name: "Option" | "Result"): readonly TyId[] | undefined {
  return stdEnumOf(db, ty) === name ? types.tyData(ty).args : undefined;
}

function changesForMismatch(ctx: AssistContext, fault: Fault, node: ast.SyntaxNode): Change[] {
  const mismatch = mismatchOf(ctx, fault);
  if (!mismatch || (mismatch.expr.kind === "BlockExpr" && !mismatch.expr.tailExpr)) return [];
  const { expected, actual, scope, expr, fits } = mismatch;
  const written = valueAt(ctx, beside(fault.finding.node, expr));
  if (!written) return [];
  const value = { ...written, type: actual };
  const changes: Omit<Change, "value">[] = adaptationsOf(ctx, value, fits, !isComparison(expr.parent));
  const add = (label: string, content: Piece): void => void changes.push({ label, content });

  if (actual === types.refTy(types.STR) && stdTypeName(ctx.db, expected) === "String")
    add("Add .to_owned() here", withSuffix(value, ".to_owned()"));
  for (const [variant, owner, index] of WRAPPERS) {
    const inner = argumentsOf(ctx, expected, owner)?.[index];
    if (inner !== undefined && fits(actual, inner))
      add(`Wrap in ${variant}`, rust`${stdVariantPath(ctx, variant, node)}(${value.text})`);
    const wrapped = argumentsOf(ctx, actual, owner)?.[index];
    const call =
      value.node.kind === "CallExpr" && value.node.callee?.text === variant ? value.node.argList?.args : undefined;
    const argument = call?.length === 1 ? valueAt(ctx, beside(value, call[0])) : undefined;
    if (wrapped !== undefined && argument && fits(wrapped)) add(`Remove ${variant} wrapper`, argument.text);
  }
  // An operator does not decide the type of its operand, and a number is better written anew.
  const isOperand = expr.parent?.kind === "BinExpr" && expr.parent.op !== "=";
  if (changes.length === 0 && !isOperand && !/^-?\d/.test(value.text) && converts(ctx, scope, actual, expected))
    add("Add .into() here", withSuffix(value, ".into()"));
  return changes.map((change) => ({ ...change, value }));
}

export const adaptValue = defineFix({
  id: "adapt_value",
  doc: "Mends a type mismatch, an unmet bound, an operator or a missing member: adds or removes `&`, `&mut`, `*`, `.await`, `?`, `Ok`, `Err` or `Some`, or adds `.to_owned()` or `.into()`.",
  example: {
    before: "fn find() -> Option<u32> { 4$02 }",
    after: "fn find() -> Option<u32> { Some(42) }",
    label: "Wrap in Some",
  },
  mends: ["type-mismatch", "unmet-bound", "unsupported-operator", "unresolved-method", "unresolved-field"],
  offer(ctx, fault, node) {
    const changes = fault.id === "type-mismatch" ? changesForMismatch(ctx, fault, node) : changesForDemand(ctx, fault);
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

/** Fixes that add or remove a keyword. */
import { isKind } from "../../base/tags";
import type { FileRange } from "../../base/text";
import { type Located, type Semantics, writtenSpan } from "../../semantics";
import * as ast from "../../syntax";
import { blockContents } from "../assists/common/blocks";
import { fitted, lifted, rust } from "../edit";
import { nodeOfSite } from "../../checks/locate";
import type { Report } from "../../checks/report";
import { defineFix } from "./define";

/** Where the user wrote the first token of a node, after its attributes. */
function writtenStart({ db }: Semantics, { source, node }: Located) {
  const first = node.elements.find((element) => (element.isToken ? !element.isTrivia : element.kind !== "Attr"));
  return first && writtenSpan(db, { source, start: first.start, end: first.end });
}

/** Where the `mut` goes that a `need-mut` report asks for. */
export function placeForMut(sema: Semantics, { declaration }: Report): FileRange | undefined {
  const pattern = declaration && nodeOfSite(sema, declaration);
  const isPlain = (pattern?.node.kind === "IdentPat" || pattern?.node.kind === "SelfParam") && !pattern.node.isRef;
  return isPlain ? writtenStart(sema, pattern) : undefined;
}

export const addMut = defineFix({
  id: "add_mut",
  doc: "Declares a variable `mut` where it is changed.",
  example: {
    before: "fn bump(count: u32) -> u32 { cou$0nt += 1; count }",
    after: "fn bump(mut count: u32) -> u32 { count += 1; count }",
  },
  mends: ["need-mut"],
  offer(ctx, { finding }) {
    const place = placeForMut(ctx.sema, finding.report);
    if (!place) return undefined;
    return {
      label: "Change it to be mutable",
      isPreferred: true,
      edit: (builder) => builder.in(place.file).insert(place.start, "mut "),
    };
  },
});

export const removeUnusedMut = defineFix({
  id: "remove_unused_mut",
  doc: "Drops a `mut` that the variable does not need.",
  example: { before: "fn same(mut co$0unt: u32) -> u32 { count }", after: "fn same(count: u32) -> u32 { count }" },
  mends: ["unused-mut"],
  check: "meaning",
  offer(ctx, { start, finding }) {
    const keyword = ctx.root.node.tokenAt(start);
    // Each alternative of an or-pattern has its own.
    if (keyword?.text !== "mut" || finding.node.node.closest("OrPat")) return undefined;
    return {
      label: "Remove unnecessary `mut`",
      isPreferred: true,
      edit: (builder) => builder.deleteWithSpace(keyword),
    };
  },
});

/** A block gives a value, so it must take in whatever uses the expression as a place. */
function smallestValueAround(expr: ast.Expr): ast.Expr {
  const { parent } = expr;
  if (!parent || !ast.isExpr(parent)) return expr;
  const isFirstOperand = parent.children.find(ast.isExpr) === expr;
  const usesPlace =
    isKind(
      parent,
      "FieldExpr",
      "IndexExpr",
      "MethodCallExpr",
      "RefExpr",
      "ParenExpr",
      "MatchExpr",
      "LetExpr",
      "BinExpr",
    ) && isFirstOperand;
  const isPlace = expr.kind !== "CallExpr" && expr.kind !== "MethodCallExpr" && expr.kind !== "MacroExpr";
  const isValue = expr.kind === "RefExpr" || expr.kind === "BinExpr" || expr.kind === "MatchExpr";
  if (expr.kind === "LetExpr" || (expr.kind === "BinExpr" && expr.descendantsOfKind("LetExpr").length > 0)) {
    return smallestValueAround(parent);
  }
  const isDereferenced = parent.kind === "PrefixExpr" && parent.op === "*";
  return isDereferenced || (usesPlace && isPlace && !isValue) ? smallestValueAround(parent) : expr;
}

export const addUnsafe = defineFix({
  id: "add_unsafe",
  doc: "Puts an unsafe operation in an `unsafe` block, or marks the impl of an unsafe trait.",
  example: {
    before: "fn read(address: *const u8) -> u8 { *$0address }",
    after: "fn read(address: *const u8) -> u8 { unsafe { *address } }",
  },
  mends: ["missing-unsafe", "unsafe-op-in-unsafe-fn", "trait-impl-incorrect-safety"],
  offer(_, fault, node) {
    if (fault.id === "trait-impl-incorrect-safety") {
      const keyword = node.closest("Impl")?.token("impl");
      return (
        keyword && { label: "Add `unsafe` to the impl", edit: (builder) => builder.insert(keyword.start, "unsafe ") }
      );
    }
    const expr = node.closest(ast.isExpr);
    if (!expr) return undefined;
    // Among a macro's arguments there is no tree to ask, so the whole call goes in.
    const whole = smallestValueAround(expr);
    return {
      label: "Add unsafe block",
      edit: (builder) => builder.replace(whole, fitted(rust`unsafe { ${whole} }`, whole)),
    };
  },
});

export const makeAsync = defineFix({
  id: "make_function_async",
  doc: "Makes the function around an `.await` `async`.",
  example: { before: "fn wait() { async {}.aw$0ait }", after: "async fn wait() { async {}.await }" },
  mends: ["await-outside-of-async"],
  offer(_ctx, _fault, node) {
    const owner = node.closest("Fn", "ClosureExpr", "Const", "Static");
    if (owner?.kind !== "Fn" || owner.isConst || owner.name?.ident === "main") return undefined;
    const next = owner.token("unsafe") ?? owner.abi ?? owner.token("fn");
    return next && { label: "Make the function `async`", edit: (builder) => builder.insert(next.start, "async ") };
  },
});

export const removeUnnecessaryElse = defineFix({
  id: "remove_unnecessary_else",
  doc: "Moves the code of a needless `else` after its `if`. Needs `diagnostics.styleLints.enable`.",
  example: {
    before: "fn sign(n: i32) -> i32 {\n    if n < 0 {\n        return -1;\n    } el$0se {\n        1\n    }\n}",
    after: "fn sign(n: i32) -> i32 {\n    if n < 0 {\n        return -1;\n    }\n    1\n}",
    settings: { "diagnostics.styleLints.enable": true },
  },
  mends: ["remove-unnecessary-else"],
  check: "meaning",
  offer(_ctx, _fault, node) {
    if (node.kind !== "IfExpr" || !node.thenBranch || !node.elseBranch) return undefined;
    const { thenBranch, elseBranch: branch, parent } = node;
    const isStatement = parent?.kind === "ExprStmt";
    // Its variables would live longer, and hide others from the code that follows.
    const staysBlock =
      branch.kind === "IfExpr" || (isStatement && branch.statements.some(({ kind }) => kind !== "ExprStmt"));
    const tail = staysBlock ? undefined : branch.tailExpr;
    return {
      label: "Remove unnecessary else",
      isPreferred: true,
      edit(builder) {
        const end = isStatement && !staysBlock ? parent.end : node.end;
        const semicolon = tail && isStatement ? [{ range: { start: tail.end, end: tail.end }, with: ";" }] : [];
        const moved = staysBlock ? [lifted(branch)] : blockContents(branch, semicolon);
        builder.replaceIndented({ start: thenBranch.end, end }, moved.length > 0 ? ["\n", moved] : "");
      },
    };
  },
});

/** Families of tokens, nodes and operators that the grammar has no name for. */
import { isKind, isOneOf } from "../base/tags";
import { type BinExpr, type SyntaxNode, isPat } from "./generated/ast";
import type { TokenKind } from "./node-types";

/** `"a"`, `b"a"` or `c"a"`, raw or not. */
export function isStringToken(token: { readonly kind: TokenKind }): boolean {
  return isKind(token, "string", "byteString", "cString");
}

/** The braces of a module, trait, impl or extern block. */
export function isItemList(node: Pick<SyntaxNode, "kind">): boolean {
  return node.kind === "ItemList" || node.kind === "AssocItemList" || node.kind === "ExternItemList";
}

/** A pattern, or what stands between a record pattern and the patterns of its fields. */
export function isPartOfPattern(node: SyntaxNode): boolean {
  return isPat(node) || isKind(node, "RecordPatField", "RecordPatFieldList");
}

const COMPOUND_ASSIGNMENTS = ["+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>="] as const;
export type CompoundAssignment = (typeof COMPOUND_ASSIGNMENTS)[number];

export function isCompoundAssignment(op: BinExpr["op"]): op is CompoundAssignment {
  return isOneOf(op, ...COMPOUND_ASSIGNMENTS);
}

export function isComparisonOperator(op: BinExpr["op"]): boolean {
  return isOneOf(op, "==", "!=", "<", "<=", ">", ">=");
}

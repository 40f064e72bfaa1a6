/** Keywords, each with the braces and tab stops of what it starts. */
import { type DefId, itemData } from "../../../names";
import { ancestorsThroughMacros, codeAt, exprAt } from "../../../semantics";
import type * as ast from "../../../syntax";
import { BOOL, UNIT } from "../../../types";
import { Nearness, typeFit } from "../display/relevance";
import { addWord } from "../display/render";
import type { Request } from "../request";
import type { ItemSlot } from "../cursor/slot";

export const BLOCK = "{\n    $0\n}";

const SNIPPETS: Readonly<Record<string, string>> = {
  if: `if $1 ${BLOCK}`,
  "if let": `if let $1 = $2 ${BLOCK}`,
  else: `else ${BLOCK}`,
  "else if": `else if $1 ${BLOCK}`,
  match: `match $1 ${BLOCK}`,
  while: `while $1 ${BLOCK}`,
  "while let": `while let $1 = $2 ${BLOCK}`,
  for: `for $1 in $2 ${BLOCK}`,
  loop: `loop ${BLOCK}`,
  let: "let $1 = $0;",
  letm: "let mut $1 = $0;",
  fn: `fn $1($2) ${BLOCK}`,
  struct: "struct $0",
  enum: `enum $1 ${BLOCK}`,
  union: `union $1 ${BLOCK}`,
  trait: `trait $1 ${BLOCK}`,
  impl: `impl $1 ${BLOCK}`,
  "impl for": `impl $1 for $2 ${BLOCK}`,
  use: "use $0;",
};

const DECLARATIONS = ["fn", "struct", "enum", "union", "trait", "type", "const", "static", "mod", "use", "extern"];
const VISIBILITIES = ["pub", "pub(crate)", "pub(super)"];

/** Each is followed by a space. */
export function addKeywords(request: Request, words: readonly string[]): void {
  for (const word of words) addWord(request, word, `${word} $0`);
}

function addConstructs(request: Request, words: readonly string[], end = ""): void {
  for (const word of words) addWord(request, word, word in SNIPPETS ? SNIPPETS[word] + end : `${word} $0`);
}

function itemWords({ list, words }: ItemSlot): string[] {
  const last = words.at(-1);
  const holder = list.parent;
  const takesVisibility = words.length === 0 && holder?.kind !== "Trait" && !(holder?.kind === "Impl" && holder.trait);
  const visibilities = takesVisibility ? VISIBILITIES : [];
  const isAssociated = list.kind === "AssocItemList";
  if (last === "fn" || last === "type") return [];
  if (last === "const" || last === "async") return ["fn", "unsafe"];
  if (last === "unsafe") return isAssociated ? ["fn"] : ["fn", "trait", "impl", "impl for", "extern"];
  if (list.kind === "ExternItemList") return ["fn", "static", ...visibilities];
  if (isAssociated) return ["fn", "const", "type", "async", "unsafe", ...visibilities];
  return [...DECLARATIONS, "async", "unsafe", ...(last ? [] : ["impl", "impl for"]), ...visibilities];
}

export function addItemKeywords(request: Request, slot: ItemSlot): void {
  addConstructs(request, itemWords(slot));
}

/** What a `return` here must give, and whether a loop lies within what it leaves. */
function surroundings(request: Request, expr: ast.SyntaxNode): { returnsValue?: boolean; inLoop: boolean } {
  const { sema, db } = request;
  let inLoop = false;
  for (const located of ancestorsThroughMacros(sema, request.at(expr))) {
    const { node } = located;
    if (node.kind === "LoopExpr" || node.kind === "WhileExpr" || node.kind === "ForExpr") inLoop = true;
    if (node.kind === "BlockExpr" && node.modifier === "async") return { returnsValue: true, inLoop };
    if (node.kind === "ClosureExpr") {
      const found = exprAt(sema, located);
      return { returnsValue: found?.code.types.closures.get(found.expr)?.returns !== UNIT, inLoop };
    }
    if (node.kind === "Fn" || node.kind === "Const" || node.kind === "Static") break;
  }
  const owner: DefId | undefined = codeAt(sema, request.at(expr))?.owner;
  const data = owner === undefined ? undefined : itemData(db, owner);
  if (data?.kind !== "fn") return { inLoop };
  return { returnsValue: data.returns.kind !== "tuple" || data.returns.elements.length > 0, inLoop };
}

/** Whether an `else` could go on from what stands before the token. */
function followsIf(token: ast.SyntaxToken): boolean {
  const before = token.previousNonTrivia;
  const holder = before?.text === "}" ? before.parent.parent : undefined;
  return holder?.kind === "IfExpr" && holder.thenBranch === before?.parent;
}

function addElse(request: Request): void {
  if (!followsIf(request.token.node)) return;
  for (const word of ["else", "else if"]) addWord(request, word, SNIPPETS[word], Nearness.local);
}

export function addExpressionKeywords(request: Request, expr: ast.SyntaxNode): void {
  const { parent } = expr;
  const isStatement = parent?.kind === "ExprStmt" || parent?.kind === "BlockExpr" || parent?.kind === "MacroStmts";
  const isUnfinishedLet = parent?.kind === "LetStmt" && request.isFollowedBy(/^$/);
  const end = isUnfinishedLet ? ";" : "";
  addElse(request);
  addConstructs(request, ["if", "if let", "match", "while", "while let", "for", "loop"], end);
  addWord(request, "unsafe", `unsafe ${BLOCK}${end}`);
  for (const word of ["true", "false"])
    addWord(request, word, undefined, Nearness.keyword + typeFit(request.expected, BOOL));
  if (parent?.kind === "RefExpr" && !parent.isMut) addKeywords(request, ["mut"]);
  const holder = expr.ancestors().find((node) => node !== expr && !(node.kind === "BinExpr" && node.op === "&&"));
  if (holder?.kind === "IfExpr" || holder?.kind === "WhileExpr") addWord(request, "let", "let $1 = $0");
  if (isStatement) addConstructs(request, ["let", "letm", ...DECLARATIONS, "impl", "impl for"]);
  addKeywords(request, isStatement ? ["async"] : ["async", "move"]);

  const { returnsValue, inLoop } = surroundings(request, expr);
  const semicolon = isStatement && !request.isFollowedBy(/^;/) ? ";" : "";
  const jump = (word: string, text: string, snippet?: string): void =>
    request.add({ label: word, kind: "keyword", filter: word, text, snippet, score: Nearness.keyword });
  if (inLoop) for (const word of ["break", "continue"]) jump(word, word + semicolon);
  if (returnsValue === true) jump("return", "return ", `return $0${semicolon}`);
  else if (returnsValue === false) jump("return", `return${semicolon}`);
}

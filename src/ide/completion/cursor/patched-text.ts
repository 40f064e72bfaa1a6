/**
 * Turns half-typed text into text that parses, with a name at the cursor.
 *
 * Invariant: whatever precedes the cursor keeps its offset.
 */
import { lineStartAt } from "../../../base/lines";
import { type TextRange, applyEdits } from "../../../base/text";
import * as ast from "../../../syntax";

const PLACEHOLDER = "zzCursor";

/** The name being typed, with the quote of a lifetime. Empty when the cursor stands before a name. */
export function wordAt(text: string, offset: number): TextRange {
  const typed = /'?(?:r#)?\p{ID_Continue}*$/u.exec(text.slice(Math.max(0, offset - 200), offset))?.[0] ?? "";
  return { start: offset - typed.length, end: typed === "" ? offset : ast.identEnd(text, offset) };
}

/** Calls `visit` for each bracket in the code from `start` on, until it returns true. */
function scanBrackets(text: string, start: number, end: number, visit: (code: number) => boolean | void): void {
  const notable = /[()[\]{}"'/]|\b[bc]?r[#"]/g;
  notable.lastIndex = start;
  while (notable.test(text) && notable.lastIndex <= end) {
    const at = notable.lastIndex - 1;
    const code = text.charCodeAt(at);
    if (ast.closerOf(code) === 0 && !ast.isCloser(code)) {
      const isRaw = text[at] === "#" || (text[at] === '"' && /\b[bc]?r$/.test(text.slice(Math.max(0, at - 3), at)));
      notable.lastIndex = Math.max(at + 1, isRaw ? ast.rawStringEnd(text, at) : ast.opaqueEnd(text, at));
    } else if (visit(code)) return;
  }
}

const BRACE = "}".charCodeAt(0);

/** The round and square brackets to put at `offset`, so that those within the braces around it pair up. */
function balancingBrackets(text: string, offset: number): string {
  const awaited: number[] = [];
  scanBrackets(text, 0, offset, (code) => {
    if (!ast.isCloser(code)) awaited.push(ast.closerOf(code));
    else if (code === BRACE) awaited.length = Math.max(0, awaited.lastIndexOf(BRACE));
    else if (awaited.at(-1) === code) awaited.pop();
  });
  const open = awaited.slice(awaited.lastIndexOf(BRACE) + 1).reverse();
  const closing: number[] = [];
  let depth = 0;
  scanBrackets(text, offset, text.length, (code) => {
    if (!ast.isCloser(code)) depth++;
    else if (depth > 0) depth--;
    else if (code === BRACE) return true;
    else closing.push(code);
    return false;
  });
  if (open.length >= closing.length) return String.fromCharCode(...open.slice(0, open.length - closing.length));
  const unopened = String.fromCharCode(...closing.slice(0, closing.length - open.length).reverse());
  return unopened.replaceAll(")", "(").replaceAll("]", "[");
}

export function patchedText(text: string, word: TextRange): string {
  const end = ast.identEnd(text, word.end);
  const name = text.slice(word.start, end);
  if (name === "" || name === "'" || name === "_" || name === "r#" || ast.isKeyword(name)) {
    const precedesKeyword = end > word.end;
    const inserted = precedesKeyword ? `${PLACEHOLDER} ` : PLACEHOLDER;
    return withBrackets(text.slice(0, word.end) + inserted + text.slice(word.end), word.end + inserted.length);
  }
  return withBrackets(text, end);
}

/** Closes the generic lists that the line leaves open. A `<` with a space after it, or before a field, compares. */
function closingAngles(text: string, offset: number): string {
  if (/[>,]/.test(text.charAt(ast.skipTrivia(text, offset)))) return "";
  let line = text.slice(lineStartAt(text, offset), offset).replace(/[-=]>/g, "");
  for (let previous = ""; previous !== line; line = line.replace(/<[^<>()]*>|\([^()]*\)/g, "")) previous = line;
  const types = /[\w\s:<,=&'+]*$/.exec(line)?.[0] ?? "";
  // A `<` that follows no name opens a qualified path, which is not complete without a further segment.
  const closers = [...types.matchAll(/<(?=<*[\w&'])/g)].map(({ index }) =>
    /(\w|::)$/.test(types.slice(0, index)) ? ">" : `>::${PLACEHOLDER}`,
  );
  return closers.reverse().join("");
}

function withBrackets(text: string, offset: number): string {
  const endsLine = /^[\s)\]]*(;|\/\/|\}|$)/.test(text.slice(offset, ast.lineEnd(text, offset)));
  if (!endsLine) return text;
  return text.slice(0, offset) + closingAngles(text, offset) + balancingBrackets(text, offset) + text.slice(offset);
}

/** Makes a function call of a macro call that does not expand, so that its arguments are read as expressions. */
function asFunctionCall(call: ast.MacroCall): string | undefined {
  const { tokenTree: args, source } = call;
  const bang = call.token("!");
  if (!args || !bang || call.parent?.kind !== "MacroExpr") return undefined;
  // A block keeps the meaning of statements.
  const isBlock = source[args.start] === "{";
  return applyEdits(source, [
    { start: call.start, end: bang.end, text: (isBlock ? "" : "x").padEnd(bang.end - call.start) },
    ...(source[args.start] === "[" && source[args.end - 1] === "]"
      ? [
          { start: args.start, end: args.start + 1, text: "(" },
          { start: args.end - 1, end: args.end, text: ")" },
        ]
      : []),
  ]);
}

/** Another text to try when the name at the cursor means nothing in this one. */
export function patchedAgain(name: ast.SyntaxToken): string | undefined {
  if (name.kind !== "ident") return undefined;
  const { parent, end } = name;
  // Among items a path can only start a macro call, and the parser skips it until it is one.
  const isSkippedPath = parent.kind === "Error" && name.previousNonTrivia?.text === "::";
  if (isSkippedPath && parent.source[end] !== "!")
    return applyEdits(parent.source, [{ start: end, end, text: "! {}" }]);
  const call = parent.closest("MacroCall");
  return call && asFunctionCall(call);
}

/** Questions about the text ahead, for the places where Rust is not LR(1). Each takes the offset of a token. */
import { closerOf, codeAt, identEnd, isCloser, isIdentStart, Lexer, matchingDelimiterEnd, skipTrivia } from "../scan";

const lexer = new Lexer();

export function wordAt(text: string, pos: number): string {
  return text.slice(pos, identEnd(text, pos));
}

/** The tokens from `pos` up to the closer of the group they are in; a nested group is given as its opener. */
function* tokensInGroup(text: string, pos: number): Generator<string> {
  while ((pos = skipTrivia(text, pos)) < text.length && !isCloser(text.charCodeAt(pos))) {
    const isGroup = closerOf(text.charCodeAt(pos)) !== 0;
    const end = isGroup ? matchingDelimiterEnd(text, pos) : lexer.read(text, pos);
    yield isGroup ? text[pos] : text.slice(pos, end);
    if (end < 0) return;
    pos = end;
  }
}

export function startsExpression(text: string, pos: number): boolean {
  if (pos >= text.length) return false;
  const token = text.slice(pos, lexer.read(text, pos));
  if (lexer.kind === "punct") return /^([-([{!*#\u0001]|&&?|\|\|?|<<?|::|\.\.=?)$/.test(token);
  return token !== "as" && token !== "else" && token !== "in";
}

export function startsBound(text: string, pos: number): boolean {
  if (isIdentStart(text, pos)) return wordAt(text, pos) !== "where" && wordAt(text, pos) !== "as";
  return pos < text.length && ("'(?~[!$\u0001".includes(text[pos]) || text.startsWith("::", pos));
}

/** The operand of `return` may be a struct literal even in a condition: `if return Point { x: 1 } {}`. */
export function opensReturnedRecord(text: string, brace: number): boolean {
  const field = skipTrivia(text, brace + 1);
  const next = skipTrivia(text, identEnd(text, field));
  // No block or list of arms starts with `x:` or `x,`.
  const isField = next > field && (text[next] === "," || (text[next] === ":" && text[next + 1] !== ":"));
  return isField && /\breturn\s+[\w:]+\s*$/.test(text.slice(Math.max(0, brace - 200), brace));
}

/** Tells `pub(crate)` from the `pub (u32, u32)` of a tuple field. */
export function startsVisibilityScope(text: string, pos: number): boolean {
  if (codeAt(text, pos) !== 40) return false;
  const start = skipTrivia(text, pos + 1);
  const word = wordAt(text, start);
  if (word === "in") return true;
  return (
    (word === "crate" || word === "self" || word === "super") && text[skipTrivia(text, start + word.length)] === ")"
  );
}

/** After `impl <`, tells generic parameters from the type `<T as Trait>::Name`. */
export function startsGenericParams(text: string, pos: number): boolean {
  if (!isIdentStart(text, pos)) return pos >= text.length || ">#'".includes(text[pos]);
  if (wordAt(text, pos) === "const") return true;
  const next = skipTrivia(text, lexer.read(text, pos));
  return (
    !text.startsWith("::", next) && text[next] !== "<" && wordAt(text, next) !== "as" && wordAt(text, pos) !== "dyn"
  );
}

/** After the `<<` of `x as Vec<<u8 as Add>::Output>`: whether a `>` closes the second `<`, and `::` follows. */
export function startsQualifiedType(text: string, pos: number): boolean {
  let angles = 1;
  for (const token of tokensInGroup(text, pos)) {
    if (angles <= 0) return angles === 0 && token === "::";
    if (token === ";" || token === "." || (angles === 1 && token === ",")) break;
    if (token === "<" || token === "<<") angles += token.length;
    if (token === ">" || token === ">>") angles -= token.length;
  }
  return false;
}

/** Whether the parameter at `pos` is a bare type, as in the trait methods of Rust 2015. */
export function isAnonymousParam(text: string, pos: number): boolean {
  let angles = 0;
  let last = "";
  for (const token of tokensInGroup(text, pos)) {
    if (angles === 0 && token === ":") return false;
    if (token === ";" || token === "->" || (angles === 0 && token === ",")) break;
    if (token === "<" || token === "<<") angles += token.length;
    if (token === ">" || token === ">>") angles -= token.length;
    last = token;
  }
  return last !== "" && last !== "self" && last !== "...";
}

/** Whether the inside of an invisible group, which stands as a generic argument, can only be an expression. */
export function isConstArgument(text: string, pos: number): boolean {
  let previous = "";
  let angles = 0;
  for (const token of tokensInGroup(text, pos)) {
    const followsOperand = /[\w([\u0001]$/.test(previous) && !/^(mut|const|'.*)$/.test(previous);
    if (token === "\u0001" && previous === "" && isConstArgument(text, skipTrivia(text, pos) + 1)) return true;
    if (token === "dyn" || token === "impl" || token === "fn") return false;
    if (token === "<") angles++;
    else if (angles > 0) angles -= token === ">" || token === ">>" ? token.length : 0;
    else if (/^([-/%^|.]|\d.*|.*["']|true|false|as|if|match|[=!<>]=|\|\||>>?)$/.test(token)) return true;
    else if (token === "{" ? previous !== "!" : followsOperand && /^([+*(]|&&?|<<)$/.test(token)) return true;
    else if (previous === "!" && !closerOf(token.charCodeAt(0))) return true;
    previous = token;
  }
  return angles > 0;
}

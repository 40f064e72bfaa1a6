/** Checks the inside of literals, which the scanner only delimits. */
import type { Literal } from "../generated/ast";
import type { SyntaxProblem } from "../node-types";
import { closedStringEnd, type LiteralKind } from "../scan";

const NUMBER = /^(0x[\da-fA-F_]*|0[ob][\d_]*|[\d_]+(?:\.[\d_]*)?(?:[eE][-+]?[\d_]+)?)(.*)$/;
const INTEGER_SUFFIX = /^[iu](8|16|32|64|128|size)$/;
const FLOAT_SUFFIX = /^f(16|32|64|128)$/;
/** One character or escape. */
const UNIT = /\\(?:x[\da-fA-F]{0,2}|u(?:\{[^}\\"\n]*\}?)?|.)|./gsu;

function numberProblem(text: string, kind: LiteralKind): string | undefined {
  const [, digits = "", suffix = ""] = NUMBER.exec(text) ?? [];
  if (/^0[xob]_*$/.test(digits)) return "this number has no digits";
  if (/^0b.*[2-9]/.test(digits)) return "a binary number has only the digits 0 and 1";
  if (/^0o.*[89]/.test(digits)) return "an octal number has only the digits 0 to 7";
  if (suffix === "" || (kind === "int" ? INTEGER_SUFFIX : FLOAT_SUFFIX).test(suffix)) return undefined;
  return /^e$/i.test(suffix) ? "expected a digit in the exponent" : `invalid suffix \`${suffix}\` for a number`;
}

function unitProblem(unit: string, kind: LiteralKind): string | undefined {
  const isBytes = kind === "byte" || kind === "byteString";
  if (unit[0] !== "\\" || unit.length === 1) {
    return isBytes && unit.charCodeAt(0) > 127 ? "a byte literal holds only ASCII; use `\\x` escapes" : undefined;
  }
  if (kind === "cString" && /^\\(0|x00|u\{[0_]+\})$/.test(unit)) return "a C string cannot hold a null character";
  if (unit[1] === "x") {
    if (unit.length < 4) return "`\\x` needs two hexadecimal digits";
    return (kind === "char" || kind === "string") && unit[2] > "7"
      ? "`\\x` goes up to `\\x7f` here; use `\\u{...}`"
      : undefined;
  }
  if (unit[1] === "u") {
    if (isBytes) return "a byte literal cannot hold a Unicode escape";
    if (!/^\\u\{([\da-fA-F]_*){1,6}\}$/.test(unit))
      return "a Unicode escape is one to six hexadecimal digits in `\\u{...}`";
    const code = parseInt(unit.slice(3, -1).replaceAll("_", ""), 16);
    return code > 0x10ffff || (code >= 0xd800 && code < 0xe000) ? "this is not a Unicode character" : undefined;
  }
  const continuesLine = (unit[1] === "\n" || unit[1] === "\r") && kind !== "char" && kind !== "byte";
  return continuesLine || "nrt0\\'\"".includes(unit[1]) ? undefined : `unknown escape \`${unit}\``;
}

export function literalProblems(literal: Literal): SyntaxProblem[] {
  const kind = literal.literalKind;
  if (kind === "bool") return [];
  const { start, end } = literal.attrs.length > 0 ? (literal.lastToken ?? literal) : literal;
  const text = literal.source.slice(start, end);
  const whole = (message: string | undefined): SyntaxProblem[] => (message ? [{ start, end, message }] : []);
  if (kind === "int" || kind === "float") return whole(numberProblem(text, kind));

  const isCharacter = kind === "char" || kind === "byte";
  const open = text.indexOf(isCharacter ? "'" : '"');
  const hashes = /^[bc]?r(#*)/.exec(text)?.[1];
  const terminator = isCharacter ? "'" : `"${hashes ?? ""}`;
  const close = isCharacter || hashes !== undefined ? text.lastIndexOf(terminator) : closedStringEnd(text, open) - 1;
  if (close <= open) return whole(`unterminated string: expected \`${terminator}\``);
  if (close + terminator.length < text.length) return whole("only numbers can have a suffix");
  const content = text.slice(open + 1, close);
  if (!isCharacter && !content.includes("\\") && kind !== "byteString") return [];

  const units = [...content.matchAll(hashes === undefined ? UNIT : /./gsu)];
  const problems = units.flatMap(({ 0: unit, index }) => {
    const message = unitProblem(unit, kind);
    const unitStart = start + open + 1 + index;
    return message ? [{ start: unitStart, end: unitStart + unit.length, message }] : [];
  });
  if (problems.length > 0 || !isCharacter) return problems;
  if (units.length === 0) return whole("empty character literal");
  if (units.length > 1) return whole("a character literal holds one character; a string needs double quotes");
  return whole(content === "'" || content === "\t" ? "this character must be escaped" : undefined);
}

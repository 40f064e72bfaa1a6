/** Checks the inside of literals, which the scanner only delimits. */
import type { Literal } from "../generated/ast";
import { closedStringEnd, type LiteralKind } from "../scan";
import type { LateReport, Report } from "./report";

const NUMBER = /^(0x[\da-fA-F_]*|0[ob][\d_]*|[\d_]+(?:\.[\d_]*)?(?:[eE][-+]?[\d_]+)?)(.*)$/;
const INTEGER_SUFFIX = /^[iu](8|16|32|64|128|size)$/;
const FLOAT_SUFFIX = /^f(16|32|64|128)$/;
/** One character or escape. */
const UNIT = /\\(?:x[\da-fA-F]{0,2}|u(?:\{[^}\\"\n]*\}?)?|.)|./gsu;

function numberProblem(digits: string, suffix: string): string | undefined {
  if (/^0[xob]_*$/.test(digits)) return "this number has no digits";
  if (/^0b.*[2-9]/.test(digits)) return "a binary number has only the digits 0 and 1";
  if (/^0o.*[89]/.test(digits)) return "an octal number has only the digits 0 to 7";
  // The `e` of `1em` starts an exponent, and so no suffix.
  if (!/^e/i.test(suffix) || /e/i.test(digits)) return undefined;
  return /^0[ob]/.test(digits) ? "only a decimal number can have an exponent" : "expected a digit in the exponent";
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

/** Any suffix makes a token, so a wrong one is found late. */
export function checkLiteral(literal: Literal, report: Report, reportLate: LateReport): void {
  const kind = literal.literalKind;
  if (kind === "bool") return;
  const { start, end } = literal.attrs.length > 0 ? (literal.lastToken ?? literal) : literal;
  const text = literal.source.slice(start, end);
  const whole = (message: string): void => report({ start, end }, message);
  if (kind === "int" || kind === "float") {
    const [, digits = "", suffix = ""] = NUMBER.exec(text) ?? [];
    const problem = numberProblem(digits, suffix);
    if (problem) return whole(problem);
    if (suffix === "" || (kind === "int" ? INTEGER_SUFFIX : FLOAT_SUFFIX).test(suffix)) return;
    const message = `invalid suffix \`${suffix}\` for a number`;
    // The compiler's parser takes the pattern `1px` for a misspelt name.
    const isPattern = kind === "int" && literal.parent?.kind === "LiteralPat" && literal.parent.start === start;
    return isPattern ? whole(message) : reportLate(literal, { start, end }, message);
  }

  const isCharacter = kind === "char" || kind === "byte";
  const open = text.indexOf(isCharacter ? "'" : '"');
  const hashes = /^[bc]?r(#*)/.exec(text)?.[1];
  const terminator = isCharacter ? "'" : `"${hashes ?? ""}`;
  const close = isCharacter || hashes !== undefined ? text.lastIndexOf(terminator) : closedStringEnd(text, open) - 1;
  if (close <= open) return whole(`unterminated string: expected \`${terminator}\``);
  const suffix = text.slice(close + terminator.length);
  if (suffix === "_") return whole("`_` cannot be a suffix");
  if (suffix !== "") reportLate(literal, { start, end }, "only numbers can have a suffix");
  const content = text.slice(open + 1, close);
  if (!isCharacter && !content.includes("\\") && kind !== "byteString") return;

  const units = [...content.matchAll(hashes === undefined ? UNIT : /./gsu)];
  const problems = units.flatMap(({ 0: unit, index }) => {
    const message = unitProblem(unit, kind);
    const unitStart = start + open + 1 + index;
    return message ? [{ start: unitStart, end: unitStart + unit.length, message }] : [];
  });
  for (const problem of problems) report(problem, problem.message);
  if (problems.length > 0 || !isCharacter) return;
  if (units.length === 0) return whole("empty character literal");
  if (units.length > 1) return whole("a character literal holds one character; a string needs double quotes");
  if (content === "'" || content === "\t") whole("this character must be escaped");
}

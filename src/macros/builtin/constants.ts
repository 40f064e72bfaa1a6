/** The built-in macros that expand to a literal. */
import type { Expansion } from "../expansion";
import { MAX_EXPANSION_LENGTH } from "../limits";
import { integerValue, literalValue, parseLiteral, quoteString } from "../literals";
import { Kind } from "../tokens/kinds";
import type { TokenRange } from "../tokens/tokens";
import type { Call } from "./call";

export function concat(call: Call): Expansion {
  let value = "";
  for (const argument of call.expressions()) {
    value += displayed(call, call.literalText(argument) ?? "");
    if (value.length <= MAX_EXPANSION_LENGTH) continue;
    call.fail(`macro expansion exceeds the limit of ${MAX_EXPANSION_LENGTH} characters`);
    return call.result('""');
  }
  return call.result(quoteString(value));
}

function displayed(call: Call, text: string): string {
  if (text.startsWith("-")) return "-" + displayed(call, text.slice(1));
  const literal = parseLiteral(text);
  switch (literal?.kind) {
    case undefined:
      return text;
    case "string":
    case "char":
      return literalValue(literal);
    case "integer":
      return String(integerValue(text) ?? text);
    case "float":
      return literal.body.replaceAll("_", "");
    default:
      return call.fail("cannot concatenate a byte or C string literal") ?? "";
  }
}

export function concatBytes(call: Call): Expansion {
  const bytes = call.expressions().flatMap((argument) => bytesOf(call, argument));
  const escape = (byte: number): string => `\\x${byte.toString(16).padStart(2, "0")}`;
  return call.result(`b"${bytes.map(escape).join("")}"`);
}

function bytesOf(call: Call, argument: TokenRange): number[] {
  const { tokens } = call;
  const { start } = tokens.unwrap(argument);
  if (tokens.kind(start) === Kind.BracketOpen) {
    const inside = tokens.inside(start);
    const semicolon = tokens.after(inside.start);
    if (tokens.kind(semicolon) !== Kind.Semicolon) {
      return tokens.splitAtCommas(inside).flatMap((element) => bytesOf(call, element));
    }
    const [byte] = bytesOf(call, { start: inside.start, end: semicolon });
    const length = Number(integerValue(call.literalText({ start: semicolon + 1, end: inside.end }) ?? "") ?? 0);
    if (length * 4 > MAX_EXPANSION_LENGTH) return call.fail("the array is too long to concatenate") ?? [];
    return new Array<number>(length).fill(byte ?? 0);
  }
  const literal = call.literal(argument);
  if (literal?.kind === "integer") return [Number((integerValue(literal.body) ?? 0n) & 255n)];
  if (literal?.kind !== "byte" && literal?.kind !== "byte-string") return call.fail("expected a byte literal") ?? [];
  return Array.from(literalValue(literal), (char) => char.charCodeAt(0));
}

export function stringify(call: Call): Expansion {
  const { tokens, inside } = call;
  let text = "";
  let isSpaced = false;
  for (let at = inside.start; at < inside.end; at++) {
    isSpaced ||= tokens.hasSpaceBefore(at) && !tokens.isFromDocComment(at);
    if (tokens.kind(at) <= Kind.OpaqueClose) continue;
    const token = tokens.text(at);
    text += (isSpaced && text !== "" ? " " : "") + (token.startsWith("$crate#") ? "$crate" : token);
    isSpaced = false;
  }
  return call.result(quoteString(text));
}

function variable({ context: { env } }: Call, name: string | undefined): string | undefined {
  return name !== undefined && Object.hasOwn(env, name) ? env[name] : undefined;
}

export function env(call: Call): Expansion {
  const name = call.string();
  const value = variable(call, name);
  // Any other variable may be set in the shell that builds the crate, so its absence here proves nothing.
  if (value === undefined && name === "OUT_DIR")
    call.fail("`OUT_DIR` is not set: no build script has run for this crate");
  return value === undefined ? call.guess('""') : call.result(quoteString(value));
}

export function optionEnv(call: Call): Expansion {
  const value = variable(call, call.string());
  const option = `$crate#${call.context.coreTag}::option::Option`;
  return value === undefined
    ? call.guess(`${option}::None::<&'static str>`)
    : call.result(`${option}::Some(${quoteString(value)})`);
}

/** The text of the file that the first argument names. */
export function includedText(call: Call): string | undefined {
  const path = call.string();
  return path === undefined ? undefined : (call.context.readFile(path) ?? call.fail(`cannot read \`${path}\``));
}

export function includeBytes(call: Call): Expansion {
  call.string();
  // Files are read as text, which does not tell the length of a binary one. An unknown length is never wrong.
  return call.result("&[0u8; _]");
}

/** `format_args!`, and the macros that pass a message on to it. */
import { isKeyword } from "../../syntax/keywords";
import { nameSpelt } from "../../syntax/spelling";
import type { Expansion } from "../expansion";
import { quoteString } from "../literals";
import { From, Output } from "../output";
import { Kind, isReserved } from "../tokens/kinds";
import type { TokenRange } from "../tokens/tokens";
import type { Call } from "./call";
import { type FormatString, parseFormatString } from "./format-string";

/**
 * Gives `builtin # format_args("template", arguments.., captures..)`, with a capture for each use of a name. A named
 * argument becomes `"name" = value`.
 */
export function formatArgs(call: Call): Expansion {
  const { tokens } = call;
  const output = new Output().write("builtin # format_args(");
  const [first, ...operands] = call.expressions();
  if (!first) return output.write('"")').finish("requires at least a format string argument");

  const template = tokens.unwrap(first);
  const isWrittenOut = template.end === template.start + 1 && tokens.kind(template.start) === Kind.Literal;
  const format = isWrittenOut ? parseFormatString(tokens.text(template.start)) : undefined;
  // A template that comes out of another macro captures nothing.
  if (format) output.copy(tokens, template);
  else output.write(quoteString(call.string(first) ?? ""));

  const named = new Set<string>();
  for (const { start, end } of operands) {
    const isNamed = tokens.kind(start) === Kind.Ident && tokens.isAlone(start + 1, Kind.Equals);
    if (isNamed) named.add(nameSpelt(tokens.text(start)));
    output
      .write(isNamed ? `, "${nameSpelt(tokens.text(start))}" = ` : ", ")
      .copy(tokens, { start: isNamed ? start + 2 : start, end });
  }

  const offset = tokens.start(template.start);
  for (const { value, width, precision } of format?.placeholders ?? []) {
    for (const argument of [value, width, precision]) {
      if (argument?.kind !== "name" || named.has(argument.name) || argument.name === "_") continue;
      const { name } = argument;
      const needsEscape = isReserved(name) || (isKeyword(name, call.context.edition) && !isKeyword(name, 2015));
      output
        .write(", ")
        .writeFrom(needsEscape ? `r#${name}` : name, From.Input, offset + argument.start, offset + argument.end);
    }
  }
  return output.write(")").finish(call.error ?? format?.error?.message ?? missingOperand(format, operands.length));
}

function missingOperand(format: FormatString | undefined, count: number): string | undefined {
  let needed = 0;
  for (const { value, width, precision } of format?.placeholders ?? []) {
    for (const used of [value, width, precision])
      if (used && used.kind !== "name") needed = Math.max(needed, used.index + 1);
  }
  return needed > count ? `too few arguments: the format string needs ${needed}, but has ${count}` : undefined;
}

/** Writes a call of the library macro that implements `panic!` or `unreachable!` for the caller's edition. */
function writeEditionCall(output: Output, call: Call, name: string, crateTag: string, message: TokenRange): Output {
  const edition = call.context.edition >= 2021 ? 2021 : 2015;
  return output.write(`$crate#${crateTag}::panic::${name}_${edition}!(`).copy(call.tokens, message).write(")");
}

export function byEdition(call: Call, name: "panic" | "unreachable", crateTag: string): Expansion {
  return writeEditionCall(new Output(), call, name, crateTag, call.inside).finish();
}

export function assert(call: Call): Expansion {
  const { tokens, context, inside } = call;
  const [condition] = call.expressions();
  if (!condition) {
    call.fail("macro requires a boolean expression as an argument");
    return call.result("()");
  }
  const output = new Output().write("if !(").copy(tokens, condition).write(") { ");
  const message = { start: condition.end + 1, end: inside.end };
  if (message.start < message.end) {
    // Before 2021 the message may be any value, which only std's `panic!` accepts.
    writeEditionCall(output, call, "panic", (context.edition < 2021 && context.stdTag) || context.coreTag, message);
  } else {
    output.write(`$crate#${context.coreTag}::panicking::panic("assertion failed")`);
  }
  return output.write(" }").finish();
}

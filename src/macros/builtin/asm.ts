/** Inline assembly, reduced to the Rust expressions among its operands. */
import type { Expansion } from "../expansion";
import { Output } from "../output";
import { Kind, wordSet } from "../tokens/kinds";
import { Skipper } from "../tokens/skipper";
import type { TokenRange, Tokens } from "../tokens/tokens";
import type { Call } from "./call";

const REGISTER_OPERANDS = wordSet("in out lateout inout inlateout");
const PLAIN_OPERANDS = wordSet("const sym label");

/** Gives `builtin # asm(expressions)`, `asm_noreturn` where control never comes back, or `asm_naked`. */
export function asm({ tokens, inside }: Call, isNaked: boolean): Expansion {
  const expressions: TokenRange[] = [];
  const skipper = new Skipper(tokens, inside.start);
  const takeExpression = (start: number): void => {
    skipper.at = start;
    skipper.expression();
    if (skipper.at > start && !tokens.is(start, "_")) expressions.push({ start, end: skipper.at });
  };
  let diverges = false;
  let hasLabel = false;
  while (skipper.at < inside.end) {
    skipper.attributes();
    if (tokens.isAlone(skipper.at + 1, Kind.Equals)) skipper.at += 2;
    const { at } = skipper;
    const word = tokens.word(at);
    if (REGISTER_OPERANDS.has(word) && tokens.kind(at + 1) === Kind.ParenOpen) {
      takeExpression(tokens.after(at + 1));
      if (tokens.operator(skipper.at) === "=>") takeExpression(skipper.at + 2);
    } else if (PLAIN_OPERANDS.has(word)) {
      hasLabel ||= word === "label";
      takeExpression(at + 1);
    } else if (word === "options") {
      diverges ||= hasOption(tokens, tokens.inside(at + 1), "noreturn");
    }
    while (skipper.at < inside.end && tokens.kind(skipper.at) !== Kind.Comma) skipper.at = tokens.after(skipper.at);
    skipper.at++;
  }

  const name = isNaked ? "asm_naked" : diverges && !hasLabel ? "asm_noreturn" : "asm";
  const output = new Output().write(`builtin # ${name}(`);
  expressions.forEach((expression, index) => output.write(index > 0 ? ", " : "").copy(tokens, expression));
  return output.write(")").finish();
}

function hasOption(tokens: Tokens, options: TokenRange, name: string): boolean {
  return tokens.splitAtCommas(options).some((option) => tokens.is(option.start, name));
}

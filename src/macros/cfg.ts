/** Evaluates configuration predicates. */
import type { CfgSet } from "../inputs/cfg";
import { stringValue } from "./literals";
import { Kind, isVisibleOpen } from "./tokens/kinds";
import { lex } from "./tokens/lexer";
import type { TokenRange, Tokens } from "./tokens/tokens";

/** `args` is a predicate, with or without the parentheses of `cfg(..)`. A malformed one does not hold. */
export function evaluateCfg(args: string, cfg: CfgSet): boolean {
  const tokens = lex(args);
  const parts = tokens.splitAtCommas(
    isVisibleOpen(tokens.kind(0)) ? tokens.inside(0) : { start: 0, end: tokens.count },
  );
  return parts.length === 1 && predicateHolds(tokens, parts[0], cfg);
}

export function predicateHolds(tokens: Tokens, predicate: TokenRange, cfg: CfgSet): boolean {
  const { start, end } = tokens.unwrap(predicate);
  const next = tokens.after(start);
  const word = tokens.word(tokens.unwrap({ start, end: next }).start);
  const name = word.startsWith("r#") ? word.slice(2) : word;
  if (start >= end || !name) return false;
  if (next === end) return word === "true" || (word !== "false" && cfg.has(name));
  if (tokens.kind(next) === Kind.Equals) {
    const value = stringValue(tokens.slice(tokens.unwrap({ start: next + 1, end })));
    return value !== undefined && cfg.has(`${name}=${value}`);
  }
  if (tokens.kind(next) !== Kind.ParenOpen) return false;
  const operands = tokens.splitAtCommas(tokens.inside(next));
  const holds = (operand: TokenRange): boolean => predicateHolds(tokens, operand, cfg);
  if (name === "all") return operands.every(holds);
  if (name === "any") return operands.some(holds);
  return name === "not" && operands.length === 1 && !holds(operands[0]);
}

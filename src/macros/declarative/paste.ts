/**
 * Writes a captured fragment so that it means the same in its new place.
 *
 * rustc pastes a fragment as a finished piece of syntax. Text needs invisible parentheses for that, and a few
 * other adjustments. They are left out wherever the surroundings make them needless.
 */
import type { Output } from "../output";
import { FRAGMENT_LETTERS, Kind, wordSet } from "../tokens/kinds";
import { Shape, Skipper } from "../tokens/skipper";
import type { TokenRange, Tokens } from "../tokens/tokens";
import type { Specifier } from "./fragments";
import type { Capture } from "./matcher";
import type { HoleContext } from "./template";

/** Between one of each, an expression stands alone. The empty string is the edge of the expansion. */
const OPENS_EXPRESSION = wordSet(" ( [ { , ; = => return");
const CLOSES_EXPRESSION = wordSet(" ) ] } , ;");
const POSTFIXES = wordSet(". ? ( [");
/** What would start a new statement, or be an error, after a block at the start of a statement. */
const CONTINUES_EXPRESSION = wordSet("+ - * / % ^ & | && || << >> == != < > <= >= .. ..= as else ( [");
const FOLLOWS_TRAIT = wordSet("for + where >");

/** Stands in for a fragment that a half-typed call lacks. */
export const PLACEHOLDERS: Readonly<Partial<Record<Specifier, string>>> = {
  expr: "loop {}",
  expr_2021: "loop {}",
  block: "{ loop {} }",
  ty: "_",
  pat: "_",
  pat_param: "_",
  ident: "missing",
  path: "missing",
  meta: "missing",
  lifetime: "'_",
  literal: '""',
};

export function paste(output: Output, tokens: Tokens, capture: Capture, specifier: Specifier, hole: HoleContext): void {
  if (specifier === "tt" || specifier === "ident" || specifier === "lifetime") {
    output.copy(tokens, capture);
    return;
  }
  const fragment = specifier === "expr_2021" ? "expr" : specifier === "pat_param" ? "pat" : specifier;
  const range = tokens.unwrap(capture);
  let isGrouped = false;
  if (fragment === "expr" || fragment === "literal") {
    isGrouped = capture.problem !== undefined || expressionNeedsGroup(tokens, range, hole);
  } else if (fragment === "ty" || fragment === "pat") {
    isGrouped = hasBareOperator(tokens, range, fragment === "ty" ? Kind.Plus : Kind.Pipe);
  }

  if (hole.isForwarded) {
    // Parentheses alone are taken for an expression, so that one needs no second wrapper.
    const isOpaque = !(isGrouped && fragment === "expr");
    if (isOpaque) output.write("\x03" + FRAGMENT_LETTERS[fragment]).glue();
    if (isGrouped) output.write("\x01");
    if (fragment === "path" && hole.after !== "for") copyWithTurbofish(output, tokens, range);
    else output.copy(tokens, range);
    if (isGrouped) output.write("\x02");
    if (isOpaque) output.write("\x04");
  } else if (isGrouped) {
    const isConstArgument = fragment === "expr" && hole.before === "<" && hole.after === ">";
    output.write(isConstArgument ? "{" : "\x01");
    output.copy(tokens, range);
    output.write(isConstArgument ? "}" : "\x02");
  } else if (fragment === "ty" && hole.after === "::" && !isSimplePath(tokens, range)) {
    output.write("<").copy(tokens, range).write(">");
  } else if (fragment === "path" ? !FOLLOWS_TRAIT.has(hole.after) : fragment === "ty" && isConstructed(hole)) {
    copyWithTurbofish(output, tokens, range);
  } else {
    output.copy(tokens, range);
    if (fragment === "stmt" && new Skipper(tokens, range.start).statement()) output.endStatement();
  }
}

function expressionNeedsGroup(tokens: Tokens, range: TokenRange, hole: HoleContext): boolean {
  if (range.end - range.start <= 1) return false;
  switch (new Skipper(tokens, range.start).expression()) {
    case Shape.Atom:
      return false;
    case Shape.NegativeLiteral:
      // Parentheses would break `$low..=$high` in a pattern, and only a postfix binds tighter than the minus.
      return POSTFIXES.has(hole.after);
    case Shape.BlockLike:
      return CONTINUES_EXPRESSION.has(hole.after);
    case Shape.Compound:
      return hole.isForwarded || !OPENS_EXPRESSION.has(hole.before) || !CLOSES_EXPRESSION.has(hole.after);
  }
}

/** The `<` at the top level of a type or path, and the other tokens outside of any bracket. */
function* topLevel(tokens: Tokens, { start, end }: TokenRange): Generator<number> {
  for (const skipper = new Skipper(tokens, start); skipper.at < end;) {
    const { at } = skipper;
    yield at;
    if (tokens.kind(at) === Kind.Less) skipper.angles();
    else skipper.at = tokens.after(at);
  }
}

function hasBareOperator(tokens: Tokens, range: TokenRange, operator: Kind): boolean {
  if (range.end - range.start < 3) return false;
  for (const at of topLevel(tokens, range)) if (tokens.kind(at) === operator) return true;
  return false;
}

function isSimplePath(tokens: Tokens, { start, end }: TokenRange): boolean {
  for (let at = start; at < end; at++) {
    if (tokens.kind(at) !== Kind.Ident && tokens.kind(at) !== Kind.Colon) return false;
  }
  return !tokens.is(start, "dyn");
}

/** Whether a type stands as the name of a struct literal or pattern. */
function isConstructed(hole: HoleContext): boolean {
  return hole.after === "{" && (OPENS_EXPRESSION.has(hole.before) || hole.before === "let");
}

/** `Pair<u8>` is a comparison in an expression, whereas `Pair::<u8>` is right everywhere. */
function copyWithTurbofish(output: Output, tokens: Tokens, range: TokenRange): void {
  let { start } = range;
  if (!isSimplePath(tokens, range)) {
    for (const at of topLevel(tokens, range)) {
      if (at === range.start || tokens.kind(at) !== Kind.Less || tokens.kind(at - 1) !== Kind.Ident) continue;
      output.copy(tokens, { start, end: at }).write("::").glue();
      start = at;
    }
  }
  output.copy(tokens, { start, end: range.end });
}

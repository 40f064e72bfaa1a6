/** Reads attributes from their text. */
import type { TextRange } from "../base/text";
import type { CfgSet } from "../inputs/cfg";
import { predicateHolds } from "./cfg";
import { stringValue } from "./literals";
import { Kind, isVisibleOpen } from "./tokens/kinds";
import { lex } from "./tokens/lexer";
import type { TokenRange, Tokens } from "./tokens/tokens";

/** One attribute without its brackets. Offsets count from the start of the text that was parsed. */
export interface Meta extends TextRange {
  /** Without spaces, such as `tokio::main`. It starts at `start`. */
  readonly path: string;
  /** The token tree after the path, with its delimiters. */
  readonly args?: string;
  /** Where `args` or `rawValue` starts; `end` if there is neither. */
  readonly argsStart: number;
  /** The value after `=`, if that is a string literal. */
  readonly value?: string;
  /** The text after `=`. */
  readonly rawValue?: string;
}

export interface Argument extends TextRange {
  readonly text: string;
}

/** Removes the marks of invisible groups. Those characters are escaped in the literals that macros make. */
export function withoutMarks(text: string): string {
  return text.replace(/[\x01\x02\x04]|\x03./g, "");
}

const NAME = /^#\s*!?\s*\[\s*(?:\x03.\s*)*(\w+)\s*[\x04\s]*[(=\]]/;

/**
 * The name of an attribute, found without lexing; `cfg_attr` and `unsafe` are not looked into. Empty where the
 * path is more than one plain word, so only `parseAttribute` can tell.
 */
export function attributeName(text: string): string {
  return NAME.exec(text)?.[1] ?? "";
}

/** What `#[...]` or `#![...]` amounts to: a `cfg_attr` gives any number of attributes, and others give one. */
export function parseAttribute(text: string, cfg: CfgSet): Meta[] {
  const tokens = lex(text);
  const open = tokens.kind(1) === Kind.Bang ? 2 : 1;
  return activeMetas(tokens, tokens.inside(open), cfg).map((meta) => readMeta(tokens, meta));
}

/** The attributes that the inside of one pair of brackets amounts to. */
export function activeMetas(tokens: Tokens, range: TokenRange, cfg: CfgSet): TokenRange[] {
  const meta = tokens.unwrap(range);
  if (meta.start >= meta.end) return [];
  if (tokens.kind(meta.start + 1) !== Kind.ParenOpen) return [meta];
  const inside = tokens.inside(meta.start + 1);
  if (tokens.is(meta.start, "unsafe")) return activeMetas(tokens, inside, cfg);
  if (!tokens.is(meta.start, "cfg_attr")) return [meta];
  const [predicate, ...metas] = tokens.splitAtCommas(inside);
  if (!predicate || !predicateHolds(tokens, predicate, cfg)) return [];
  return metas.flatMap((inner) => activeMetas(tokens, inner, cfg));
}

/** Whether this is a `cfg(..)` whose predicate does not hold. */
export function isFailingCfg(tokens: Tokens, meta: TokenRange, cfg: CfgSet): boolean {
  if (!tokens.is(meta.start, "cfg") || tokens.kind(meta.start + 1) !== Kind.ParenOpen) return false;
  const [predicate] = tokens.splitAtCommas(tokens.inside(meta.start + 1));
  return !predicate || !predicateHolds(tokens, predicate, cfg);
}

function readMeta(tokens: Tokens, meta: TokenRange): Meta {
  let path = "";
  let start = tokens.start(meta.start);
  const end = tokens.end(meta.end - 1);
  let at = meta.start;
  for (; at < meta.end && tokens.kind(at) !== Kind.Equals && !isVisibleOpen(tokens.kind(at)); at++) {
    if (tokens.kind(at) <= Kind.OpaqueClose) continue;
    if (path === "") start = tokens.start(at);
    path += tokens.text(at).replace(/^r#/, "");
  }
  if (at === meta.end) return { path, argsStart: end, start, end };
  if (tokens.kind(at) !== Kind.Equals) {
    return { path, args: tokens.slice({ start: at, end: tokens.after(at) }), argsStart: tokens.start(at), start, end };
  }
  const expression = tokens.unwrap({ start: at + 1, end: meta.end });
  const rawValue = tokens.slice(expression);
  const value = expression.end === expression.start + 1 ? stringValue(rawValue) : undefined;
  return { path, argsStart: tokens.start(expression.start), value, rawValue, start, end };
}

/** Splits a token tree, given with its delimiters, at the commas directly inside it. Offsets count within `args`. */
export function splitArguments(args: string): Argument[] {
  const tokens = lex(args);
  return tokens
    .splitAtCommas(tokens.inside(0))
    .map((part) => tokens.unwrap(part))
    .filter((part) => part.start < part.end)
    .map((part) => ({ text: tokens.slice(part), start: tokens.start(part.start), end: tokens.end(part.end - 1) }));
}

/** Reads the arguments of a list such as `(since = "1.0", note = "..")` as attributes. Offsets count within `args`. */
export function parseNestedMetas(args: string): Meta[] {
  const tokens = lex(args);
  return tokens
    .splitAtCommas(tokens.inside(0))
    .filter((part) => part.start < part.end)
    .map((part) => readMeta(tokens, tokens.unwrap(part)));
}

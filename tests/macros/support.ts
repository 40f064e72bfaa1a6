import {
  type BuiltinContext,
  type Expansion,
  compileMacro,
  expandBuiltin,
  expandDeclarative,
  mapRangeDown,
  mapUp,
} from "../../src/macros";
import { Kind } from "../../src/macros/tokens/kinds";
import { lex } from "../../src/macros/tokens/lexer";

/** The tokens of a text, one space apart, with invisible parentheses as `«»` and opaque groups as `‹k ›`. */
export function spaced(text: string): string {
  const tokens = lex(text);
  const pieces: string[] = [];
  for (let at = 0; at < tokens.count; at += tokens.width(at)) pieces.push(tokens.operator(at));
  return pieces.join(" ").replace(/[\x01-\x04]/g, (mark) => "«»‹›"[mark.charCodeAt(0) - 1]);
}

/** The visible tokens of an expansion, each with its origin. An operator such as `+=` is one token. */
export function outputTokens(expansion: Expansion) {
  const tokens = lex(expansion.text);
  const visible = [];
  for (let at = 0; at < tokens.count; at += tokens.width(at)) {
    const range = { start: tokens.start(at), end: tokens.end(at + tokens.width(at) - 1) };
    if (tokens.kind(at) > Kind.OpaqueClose) visible.push({ range, origin: mapUp(expansion, range) });
  }
  return visible;
}

const tokenAt = (expansion: Expansion, offset: number) =>
  outputTokens(expansion).find(({ range }) => range.start <= offset && offset < range.end);

export const originAt = (expansion: Expansion, offset: number) => tokenAt(expansion, offset)?.origin;

/** The whole tokens that were copied from the one at `offset`. */
export function mapDown(expansion: Expansion, from, offset: number) {
  const copies = mapRangeDown(expansion, from, { start: offset, end: offset + 1 });
  return copies.map(({ start }) => tokenAt(expansion, start)?.range);
}

export function withMarks(text: string): string {
  return text.replace(/[«»‹›]/g, (mark) => String.fromCharCode("«»‹›".indexOf(mark) + 1));
}

/** Equal for two texts with the same tokens. */
export const normal = (text: string) => spaced(withMarks(text));

export function define(rules: string, options = {}) {
  return compileMacro(`{ ${rules} }`, {
    style: "rules",
    edition: 2021,
    crateTag: "me",
    localInnerMacros: false,
    ...options,
  });
}

export function expand(rules: string, input: string, options = {}): Expansion {
  return expandDeclarative(define(rules, options), withMarks(`(${input})`));
}

export function contextWith(overrides: Partial<BuiltinContext> = {}): BuiltinContext {
  return {
    edition: 2021,
    cfg: new Set(["unix", "feature=std"]),
    env: { OUT_DIR: "/out" },
    coreTag: "core",
    stdTag: "std",
    modulePath: () => "app::net",
    filePath: () => "src/net.rs",
    readFile: (path) => (path === "note.txt" ? 'say "hi"\n' : undefined),
    expandNested: () => undefined,
    ...overrides,
  };
}

export function builtin(name: string, input: string, overrides: Partial<BuiltinContext> = {}): Expansion {
  return expandBuiltin(name, withMarks(`(${input})`), contextWith(overrides))!;
}

/** The token types and modifiers, under rust-analyzer's names. It imports nothing, so the main thread can load it. */

// prettier-ignore
const STANDARD_TYPES = [
  "comment", "decorator", "enumMember", "enum", "function", "interface", "keyword", "macro", "method", "namespace",
  "number", "operator", "parameter", "property", "string", "struct", "typeParameter", "variable", "type",
] as const;

/** Each type beyond the protocol's own, with the one that stands in for it, if any. */
// prettier-ignore
export const FALLBACKS = {
  angle: undefined, arithmetic: "operator", attributeBracket: undefined, attribute: "decorator", bitwise: "operator",
  boolean: "keyword", brace: undefined, bracket: undefined, builtinAttribute: "decorator", builtinType: "type",
  character: "string", colon: undefined, comma: undefined, comparison: "operator", constParameter: "typeParameter",
  const: "variable", deriveHelper: "decorator", derive: "decorator", dot: undefined, escapeSequence: "string",
  formatSpecifier: "string", generic: undefined, invalidEscapeSequence: "string", label: undefined, lifetime: undefined,
  logical: "operator", macroBang: "macro", negation: "operator", parenthesis: undefined, procMacro: "macro",
  punctuation: undefined, selfKeyword: "keyword", selfTypeKeyword: "keyword", semicolon: undefined, static: "variable",
  toolModule: "namespace", typeAlias: "type", union: "type", unresolvedReference: undefined,
} as const;

export type TokenType = (typeof STANDARD_TYPES)[number] | keyof typeof FALLBACKS;
export const TOKEN_TYPES = [...STANDARD_TYPES, ...Object.keys(FALLBACKS)] as readonly TokenType[];

/** The protocol's own come first. */
// prettier-ignore
const NAMED_MODIFIERS = [
  "async", "documentation", "declaration", "static", "defaultLibrary", "deprecated", "associated", "attribute",
  "callable", "constant", "consuming", "controlFlow", "crateRoot", "injected", "intraDocLink", "library", "macro",
  "mutable", "procMacro", "public", "reference", "trait", "unsafe",
] as const;

export const Modifier = Object.fromEntries(NAMED_MODIFIERS.map((name, bit) => [name, 1 << bit])) as Readonly<
  Record<(typeof NAMED_MODIFIERS)[number], number>
>;
export const STANDARD_MODIFIERS = Modifier.associated - 1;

/** All the bits that are left of the protocol's 31. */
const COLOURS = 31 - NAMED_MODIFIERS.length;
export const TOKEN_MODIFIERS = [...NAMED_MODIFIERS, ...Array.from({ length: COLOURS }, (_, index) => `color${index}`)];
export const COLOUR_MODIFIERS = ((1 << COLOURS) - 1) << NAMED_MODIFIERS.length;

export function colourModifier(seed: number): number {
  return 1 << (NAMED_MODIFIERS.length + (seed % COLOURS));
}

export interface Style {
  readonly type: TokenType;
  readonly modifiers: number;
}

export function style(type: TokenType, modifiers = 0): Style {
  return { type, modifiers };
}

export interface SemanticTokenOptions {
  readonly comments: boolean;
  readonly strings: boolean;
  readonly injectDocs: boolean;
  readonly nonStandard: boolean;
  readonly operators: boolean;
  readonly specificOperators: boolean;
  readonly punctuation: boolean;
  readonly specificPunctuation: boolean;
  readonly separateMacroBang: boolean;
  readonly localColours: boolean;
}

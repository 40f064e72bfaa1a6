/**
 * Macro expansion, as pure functions from text to text plus a table of origins. No name is resolved here.
 *
 * Beyond plain Rust, an expansion may contain:
 * - `$crate#tag`, one identifier that names the crate with that tag;
 * - U+0001 ... U+0002, invisible parentheses that keep the grouping of a captured fragment;
 * - U+0003, a letter ... U+0004, which the parser skips, around a fragment that other macros must see as opaque;
 * - `builtin # name(..)`, for what only the compiler can express.
 */
export {
  type Argument,
  type Meta,
  attributeName,
  parseAttribute,
  parseNestedMetas,
  splitArguments,
  withoutMarks,
} from "./attributes";
export { evaluateCfg } from "./cfg";
export { type DeclarativeMacro, type MacroOptions, compileMacro } from "./declarative/compile";
export { expandDeclarative } from "./declarative/expand";
export { CALL_WORD, surveyImpls, wordsOfArguments } from "./declarative/impl-survey";
export { type Expansion, type Origin, mapRangeDown, mapUp, synthesised } from "./expansion";
export { MAX_EXPANSION_DEPTH } from "./limits";
export { type Literal, integerValue, literalValue, parseLiteral, quoteString } from "./literals";
export type { BuiltinContext } from "./builtin/context";
export { derivedTrait, expandBuiltinDerive, isBuiltinDerive } from "./builtin/derive";
export { type FormatArgument, parseFormatString } from "./builtin/format-string";
export { evaluateString, expandBuiltin } from "./builtin/functions";
export { prettyPrint } from "./pretty-print";
export { type ProcMacroCall, expandProcMacro } from "./procedural/expand";

/** The limits that stop endless and exponential macros. */

/** Tokens in the output of one macro call. */
export const MAX_EXPANSION_TOKENS = 1 << 19;

/** Characters in the output of one macro call. A single literal can be long, so tokens alone bound nothing. */
export const MAX_EXPANSION_LENGTH = 1 << 24;

/** Macro calls nested in one another's output. The same as rustc's default `recursion_limit`. */
export const MAX_EXPANSION_DEPTH = 128;

/** Nesting of types, patterns and closures that is followed without entering a bracket. Protects the call stack. */
export const MAX_SYNTAX_NESTING = 500;

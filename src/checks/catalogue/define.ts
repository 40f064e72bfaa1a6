/** How a diagnostic is defined. An example is its first test and its entry in the manual; `//^^^ code` marks what is reported. */

export type Severity = "error" | "warning" | "hint";

export interface Definition {
  /** The compiler's, the commonest first. With none, the name is the code. */
  readonly codes: readonly string[];
  readonly severity: Severity;
  readonly doc: string;
  /** Empty where none would fit on a page. */
  readonly example: string;
  /** `#[allow]` and its relatives apply. */
  readonly lint?: boolean;
  /** Shown only with `diagnostics.styleLints.enable`. */
  readonly style?: boolean;
  readonly unnecessary?: boolean;
  readonly deprecated?: boolean;
  /** Where a macro copies the code, the lint holds if it does for one of the copies. */
  readonly inAnyCopy?: boolean;
  /** It does not depend on the code that follows, so a later syntax error does not hide it. */
  readonly local?: boolean;
  /** In code that a macro wrote, it is shown on the argument at fault, or else on the call. */
  readonly inMacros?: boolean;
}

export function error(codes: string, doc: string, example: string, more: Partial<Definition> = {}): Definition {
  return { codes: codes === "" ? [] : codes.split(" "), severity: "error", doc, example, ...more };
}

export function lint(codes: string, doc: string, example: string, more: Partial<Definition> = {}): Definition {
  return error(codes, doc, example, { severity: "warning", lint: true, ...more });
}

export const LOCAL = { local: true };
export const IN_MACROS = { inMacros: true };
export const UNNECESSARY = { unnecessary: true };

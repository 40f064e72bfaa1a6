import { MAX_EXPANSION_DEPTH } from "../../macros";

/** Limits on everything that one written macro call leads to. They stop a macro that calls itself twice. */
const MAX_NESTED_CALLS = 10_000; // `quote!` makes about four calls for each token it is given.
const MAX_NESTED_LENGTH = 1 << 23;

export class ExpansionBudget {
  private calls = 0;
  private length = 0;
  /** Once set, no more is expanded for this call. */
  exceeded: string | undefined = undefined;

  /** Whether one more call, at that depth, may be expanded. */
  admits(depth: number, recursionLimit: () => number): boolean {
    if (this.exceeded !== undefined) return false;
    if (depth > MAX_EXPANSION_DEPTH && depth > recursionLimit()) {
      this.exceeded = `macro calls are nested more than ${depth - 1} deep`;
    } else if (++this.calls > MAX_NESTED_CALLS) {
      this.exceeded = `this leads to more than ${MAX_NESTED_CALLS} macro calls`;
    } else if (this.length > MAX_NESTED_LENGTH) {
      this.exceeded = `this expands to more than ${MAX_NESTED_LENGTH} characters`;
    }
    return this.exceeded === undefined;
  }

  charge(length: number): void {
    this.length += length;
  }
}

/** The stack that analysis runs on, and what to say when it is not enough. */

/** The main thread's is under 1 MB, which a sum of 1,000 terms overflows. */
export const STACK_MEGABYTES = 32;

export const TOO_DEEP_MESSAGE = "the code nests too deeply to analyse (stack overflow)";

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes("call stack");
}

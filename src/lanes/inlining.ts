/**
 * Summarising runs each of several hundred functions for a moment, so V8's optimising compiler takes more CPU than
 * the work itself. With less inlining the compiler does far less, and the code is as fast.
 *
 * The budget belongs to the whole process, and a thread that starts under a changed one cannot use saved bytecode.
 * Hence it is lowered only while a block is being built.
 */
import { setFlagsFromString } from "node:v8";

/** In bytes of bytecode inlined into one function. */
const V8_DEFAULT_BUDGET = 920;
const SUMMARISING_BUDGET = 200;

export function limitInlining(limited: boolean): void {
  setFlagsFromString(`--max-inlined-bytecode-size-cumulative=${limited ? SUMMARISING_BUDGET : V8_DEFAULT_BUDGET}`);
}

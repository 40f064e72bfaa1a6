/** Control flow and what follows from it. Everything here reads lowered bodies and their types, never syntax. */
export { flowFindings } from "./checks";
export type { FlowFinding, UnsafeOperation } from "./checks/finding";
export { type UnsafeUse, unsafeOperations } from "./checks/unsafety";
export { bindingsNeedingMut } from "./checks/variables";
export { missingPatterns, patternsNotCovered } from "./exhaustiveness";
export { type Pattern, patternText } from "./exhaustiveness/pattern";
export { capturesOf, flowOf } from "./graph";
export type { Capture, CaptureMode, Flow } from "./graph/model";
export { placeText } from "./graph/place-text";
export { childExprs } from "./walk";
export { type BorrowConflict, borrowConflicts } from "./borrows";
export { type Effects, type Region, effectsOf, hasSideEffects } from "./usage/effects";
export { isLiveAfter } from "./usage/liveness";
export { type BindingUse, type Use, type UseKind, bindingUses, isPlace, useOf } from "./usage/uses";

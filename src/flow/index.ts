/** Control flow and what follows from it. Everything here reads lowered bodies and their types, never syntax. */
import { setConstEvaluator } from "../types";
import { evaluateInType } from "./evaluate";

// Inference is a layer below, so it gets the evaluator by this hook. Every entry point loads this file.
setConstEvaluator(evaluateInType);

export { flowFindings } from "./checks";
export type { FlowFinding, UnsafeOperation } from "./checks/finding";
export { type UnsafeUse, unsafeOperations } from "./checks/unsafety";
export { bindingsNeedingMut, changesThroughSharedReferences } from "./checks/variables";
export { missingPatterns, patternsNotCovered } from "./exhaustiveness";
export { type Pattern, patternText } from "./exhaustiveness/pattern";
export { capturesOf, flowOf } from "./graph";
export type { Capture, CaptureMode, Flow } from "./graph/model";
export { placeText } from "./graph/place-text";
export { childExprs, isDeferred } from "./walk";
export { type BorrowConflict, borrowConflicts } from "./borrows";
export { type Effects, type Region, effectsOf, hasSideEffects } from "./usage/effects";
export { isLiveAfter } from "./usage/liveness";
export { type BindingUse, type Use, type UseKind, bindingUses, changesPlace, isPlace, useOf } from "./usage/uses";
export { type Evaluation, constantValue, discriminantsOf, interpretFunction } from "./evaluate";
export { layoutOf, needsDrop } from "./layout";
export { concreteType } from "./layout/concrete";
export { type Layout, type VariantLayout, roomIn } from "./layout/model";
export { flowText } from "./graph/print";

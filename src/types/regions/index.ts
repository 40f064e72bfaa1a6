/** Types with lifetimes, and the constraints between them. Inference knows nothing of these. */
export { KnownOutlives, whereClauses } from "./assumptions";
export { argumentsForCall, isCallable, signatureForCall } from "./callables";
export { argumentsByHeader } from "./candidates";
export { ConstraintGraph, type Trail } from "./constraint-graph";
export * from "./declarations";
export { type LifetimeFault, faultAgainstTrait, faultInDeclaration } from "./item-checks";
export { allFields, wrapsUnseenType } from "./fixpoint";
export { declaredBounds, visitComponents, visitWellFormedness } from "./implied";
export { addToBinder, lowerArguments, lowerLifetime, lowerPath, lowerType } from "./lower";
export { lowerTraitPath, projectionWith } from "./lower-bounds";
export * from "./model";
export { instantiate, normalized, normalizerOf } from "./normalize";
export * from "./positions";
export { assumeWithin, prove, proveClausesOf, requireOutlives, requireWellFormed } from "./prove";
export * from "./relate";
export * from "./table";
export { assign, coerceToFnPointer, coerceUnsized } from "./unsize";
export { Variance, adtVariances, variancesIn, within } from "./variance";

/** The rules that declarations must keep, as far as they take types to decide. Only the checks ask. */
export { isFundamental, orphanFault } from "./orphans";
export { overlappedImpl, overlappedMember } from "./overlap";
export { type DynObstacle, dynObstacle, openAssociatedTypes } from "./dyn-compatibility";
export { type TypeDifference, differingTypes, stricterBounds } from "./impl-members";
export { inlineTypes, unconstrainedParams } from "./parameters";

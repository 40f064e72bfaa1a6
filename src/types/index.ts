/** Signatures, trait solving, method lookup and inference. It works on lowered items and bodies, never on syntax. */
export { type DeclaredFault, type Written, unmetInDeclaration, unmetInDerive } from "./bounds/declarations";
export { type Cause, type Failure, failureOf, leafOf } from "./bounds/explain";
export { type UnmetBound, unmetBounds } from "./bounds/in-bodies";
export { rivalItems, unmetMethodBound } from "./bounds/lookups";
export { acceptsArgument } from "./bounds/other-arguments";
export * from "./display";
export { isRest } from "./infer/assignment";
export { inferBody } from "./infer/body";
export { subpatterns } from "./infer/patterns";
export * from "./items";
export * from "./lookup/enumerate";
export { fieldsOf, isFieldVisible } from "./lookup/fields";
export { inherentImpls } from "./lookup/sources";
export * from "./model/build";
export * from "./model/inference-result";
export { integerTypeOf } from "./model/integers";
export {
  type Predicate,
  type Ty,
  type TyId,
  type TyKind,
  Has,
  VariableSort,
  has,
  tyData,
  withArgs,
  writtenSize,
} from "./model/ty";
export { pointerMetadata } from "./pointers";
export * from "./questions";
export {
  type Signature,
  declaredType,
  discriminantType,
  fieldTypes,
  implTraitRef,
  signatureOf,
} from "./signatures/declarations";
export {
  type GenericParamInfo,
  type GenericsInfo,
  genericParamTy,
  genericParent,
  genericsOf,
} from "./signatures/generics";
export { declarerOf, elaborate, predicatesOf } from "./signatures/predicates";
export {
  findAssociatedType,
  isAutoTrait,
  kindOfCallTrait,
  langNameOf,
  memberNamed,
  resolveTrait,
  supertraits,
  traitOfItem,
  writtenSuperBounds,
} from "./signatures/traits";
export type { Subgoal } from "./solver/auto-traits";
export { WHOLE_BODY } from "./solver/contents";
export type { Certainty } from "./solver/goals";

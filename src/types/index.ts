/** Signatures, trait solving, method lookup and inference. It works on lowered items and bodies, never on syntax. */
export * from "./display";
export { isRest } from "./infer/assignment";
export { inferBody } from "./infer/body";
export { subpatterns } from "./infer/patterns";
export * from "./lookup/enumerate";
export { fieldsOf, isFieldVisible } from "./lookup/fields";
export { inherentImpls } from "./lookup/sources";
export * from "./model/build";
export * from "./model/inference-result";
export { integerTypeOf } from "./model/integers";
export { type Predicate, type Ty, type TyId, type TyKind, Has, has, tyData, withArgs, writtenSize } from "./model/ty";
export * from "./questions";
export {
  type Signature,
  declaredType,
  discriminantType,
  fieldTypes,
  implTraitRef,
  signatureOf,
} from "./signatures/declarations";
export { type GenericParamInfo, type GenericsInfo, genericParamTy, genericsOf } from "./signatures/generics";
export { predicatesOf } from "./signatures/predicates";
export {
  findAssociatedType,
  langNameOf,
  memberNamed,
  resolveTrait,
  supertraits,
  traitOfItem,
  writtenSuperBounds,
} from "./signatures/traits";
export type { Certainty } from "./solver/goals";

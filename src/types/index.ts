export * from "./model/build";
export * from "./model/inference-result";
export { type Predicate, type Ty, type TyId, type TyKind, Has, has, tyData } from "./model/ty";

/** Name resolution: what items exist, what each path names, and bodies with their locals resolved. */
export { bodyOf, bodyWithMap, canHaveBody } from "./body";
export { bodySourceOf } from "./body/source";
export type { BodySourceMap, LocalScope } from "./body/source-map";
export type { DefMap, Expansions, Problem, UncheckedImport } from "./collect/def-map";
export { internExpansion, isDerived, replacesItem, resolveCall } from "./expansion/expand";
export { builtinContext, expansionOf, expansionOutcome, macroInput, procMacroUnavailable } from "./expansion/run";
export { exportsByDef, exportsOf } from "./importing/exports";
export { type PathStyle, escapeName, findPath } from "./importing/find-path";
export * from "./expansion/hygiene";
export { blockImpls, crateImpls, derivedImplsOf, transitiveDependencies } from "./impls";
export {
  anonymousConst,
  anonymousText,
  fieldVisibility,
  itemData,
  pathOf,
  scopeOf,
  variantScope,
  visibilityOf,
} from "./items";
export { hasMembers, langItem, standardCratesOf, stdItem, usesFeature } from "./items/lang-items";
export { isActive, isBuiltinAttribute, lowerAttrs, splitPath } from "./lower/attrs";
export { TypeLowering, lowerSimplePath } from "./lower/type-refs";
export { fullUsePath, useLeaves } from "./lower/use-trees";
export { collectMembers, membersOf } from "./items/members";
export * from "./model/body";
export * from "./model/ids";
export * from "./model/item-tree";
export * from "./model/items";
export * from "./model/scopes";
export * from "./model/sources";
export * from "./model/type-ref";
export {
  internDef,
  isModuleKind,
  kindOf,
  moduleAt,
  moduleOf,
  nameOf,
  ownerOfBlock,
  parentOf,
  addressOf,
  sourceOf,
} from "./registry";
export { namesWhere } from "./resolve/foreign";
export {
  entryIn,
  hasForm,
  hasScope,
  keywordModule,
  lookupDeclared,
  lookupGlobal,
  lookupLexical,
  moduleAlong,
} from "./resolve/lookup";
export { resolveMacroByPath, textualMacros } from "./resolve/macro-path";
export { genericOwners, lookupGeneric, resolvePath, resolvePathPrefix, selfOwnerOf } from "./resolve/path";
export {
  crateRootAt,
  isAtLeastAsVisible,
  isVisibleFrom,
  namedModuleAt,
  parentModuleOf,
  resolveVisibility,
} from "./resolve/visibility";
export * from "./scopes";
export * from "./sources";
export {
  expandTypeCall,
  expandTypeMacro,
  expansionOfType,
  patternTypeMatch,
  typeMacrosIn,
} from "./expansion/type-macros";
export { completeBlock, ensureBlock, frozenCounters, prepareBlock } from "./frozen";
export * from "./databases";
export { expansionsAmongItems, recordedIn } from "./expansion/recorded";

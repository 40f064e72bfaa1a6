/**
 * Every function that a worker can be asked to run: `(db, ...plain data) => plain data`.
 * Callers name a task by its export, and get its parameter and result types from here.
 */
export { completeBlock, ensureBlock, prepareBlock } from "../names";
export { dropCaches, workerStatistics } from "./worker/upkeep";
export { declaration } from "../ide/navigation/declaration";
export { definition } from "../ide/navigation/definition";
export { incomingCalls, outgoingCalls, prepareHierarchy, subtypes, supertypes } from "../ide/navigation/hierarchies";
export { implementations } from "../ide/navigation/implementations";
export { childModules, manifestOf, parentModule } from "../ide/navigation/modules";
export { typeDefinition } from "../ide/navigation/type-definition";
export { workspaceSymbols } from "../ide/navigation/workspace-symbols";
export { highlights } from "../ide/references/highlights";
export { references } from "../ide/references/references";
export { expandMacro } from "../ide/expand-macro";
export { inlayHints } from "../ide/inlay-hints";
export { externalDocs, hover } from "../ide/hover";
export { semanticTokens } from "../ide/semantic-tokens";
export { signatureHelp } from "../ide/signature-help";
export { listAssists, resolveAssist } from "../refactor/assists";
export { interpretFunction, viewMir } from "../ide/runtime/code-views";
export { memoryLayout } from "../ide/runtime/memory-layout";
export { ownershipRanges } from "../ide/runtime/ownership-ranges";
export { prepareRename, rename, renameForMove } from "../refactor/rename";
export { analysisStatus, viewCrateGraph, viewFileText, viewHir, viewItemTree } from "../ide/inspect/views";
export { relatedTests, runnableCrate, runnables } from "../ide/running/runnables";
export { completionDocs, completions, importEdits } from "../ide/completion";
export { structuralReplace, structuralSearch } from "../refactor/ssr";
export { diagnostics } from "../checks";
export { failedObligations } from "../checks/failed-obligations";
export { primeBodies } from "../ide/priming";

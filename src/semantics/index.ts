/**
 * From a place in the text to its meaning and back, through macros.
 *
 * A feature makes a `Semantics`, takes a file's tree from it, and `descend`s the tokens it cares about into
 * macros. It asks about the copies it gets, and maps what it finds back with the functions of origins.ts.
 */
export * from "./classify";
export { classifyNameRef, fieldAt, recordOwner } from "./classify/names";
export { classifyLoweredPath, classifyPath, resolveImportPath } from "./classify/paths";
export * from "./code";
export * from "./context";
export * from "./database";
export * from "./declarations";
export * from "./definition";
export * from "./descend";
export * from "./files";
export * from "./origins";
export * from "./other-crates";
export * from "./placeholders";
export { mayMountAnyFile } from "./reachable-files";
export * from "./semantics";
export * from "./skipping";
export * from "./trait-items";
export * from "./twins";
export * from "./bodies";

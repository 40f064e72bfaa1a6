/** Rust syntax: parsing, the typed tree (described in grammar/ast.txt), and scanning primitives. */
export * from "./docs";
export * from "./generated/ast";
export * from "./keywords";
export * from "./kinds";
export type * from "./node-types";
export * from "./parse";
export * from "./scan";
export * from "./spelling";
export { reparse } from "./parser/incremental";
export * from "./print";
export * from "./validation";
export { MAX_NESTING, MAX_SOURCE_LENGTH } from "./limits";
export * from "./parse-file";

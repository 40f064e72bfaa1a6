/** Finding what could be imported, and writing the `use` for it. Completion, quick fixes and assists share this. */
export * from "./config";
export { groupOf, insertImports } from "./insert";
export { compareImports, granularityOf, mergeIntoTree } from "./merge";
export * from "./search";

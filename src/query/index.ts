/**
 * The memoized query engine.
 *
 * Invariant: a query's answer equals what a new database with the same inputs would give, whatever was
 * asked, edited, cancelled, evicted or speculated before.
 */
export { Database, type Execution, type QueryStatistics } from "./database";
export { defineInput, defineQuery, defineState } from "./define";
export type { Input, InputOptions, Query, QueryOptions } from "./define";
export { Durability, type QueryKey } from "./memo";
export { CycleError } from "./runtime";

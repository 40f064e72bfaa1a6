/**
 * Every function that a worker can be asked to run: `(db, ...plain data) => plain data`.
 * Callers name a task by its export, and get its parameter and result types from here.
 */
export { ensureBlock } from "../names";
export { dropCaches, workerStatistics } from "./upkeep";

/** What refactorings and fixes are built from. */
export * from "./builder";
export * from "./check";
export * from "./fragment";
export * from "./precedence";
export * from "./refusal";

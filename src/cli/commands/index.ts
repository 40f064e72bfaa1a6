/** Every export of these files is a function that adds a subcommand to the program. */
export * from "./stats";
export * from "./parse";
export * from "./cache";
export * from "./doctor";
export * from "./ssr";
export * from "./deps";
export * from "./check";

/** What it takes to move code from one place to another and keep what it does. */
export * from "./ascription";
export * from "./behaviour";
export * from "./body-tree";
export * from "./failure";
export * from "./generics";
export * from "./hoisting";
export * from "./spots";
export * from "./type-writer";
export * from "./typing";
export * from "./values";

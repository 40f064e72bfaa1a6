/** Every export of these files is an `Assist`. */
export * from "./small/remove-mut";
export * from "./small/remove-parentheses";
export * from "./control-flow/braces";
export * from "./control-flow/de-morgan";
export * from "./control-flow/eager-and-lazy";
export * from "./control-flow/for-each";
export * from "./control-flow/guarded-return";
export * from "./control-flow/if-let-and-match";
export * from "./control-flow/invert-if";
export * from "./control-flow/let-else-and-match";
export * from "./control-flow/merge-arms";
export * from "./control-flow/merge-nested-if";
export * from "./control-flow/move-guard";
export * from "./control-flow/unwrap-and-try";
export * from "./control-flow/unwrap-block";
export * from "./control-flow/while-to-loop";

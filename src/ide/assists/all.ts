/** Every export of these files is an `Assist`. */
export * from "./small/remove-mut";
export * from "./small/remove-parentheses";

/** Every export of these files is a `Handler`, which the server registers. */
export * from "./diagnostics";
export * from "./document-sync";
export * from "./project";
export * from "./hierarchies";
export * from "./navigation";
export * from "./check";
export * from "./formatting";
export * from "./expand-macro";
export * from "./inlay-hints";
export * from "./editing";
export * from "./outline";
export * from "./hover";
export * from "./semantic-tokens";
export * from "./signature-help";
export * from "./code-actions";
export * from "./runtime-views";

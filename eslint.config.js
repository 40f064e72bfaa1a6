import js from "@eslint/js";
import ts from "typescript-eslint";

/** A folder of `src/` imports only from the rows before its own. */
const LAYERS = [
  "base",
  "query",
  "syntax",
  "inputs",
  "macros",
  "names",
  "types",
  "flow",
  "semantics",
  "ide",
  "checks",
  "refactor",
  "workspace",
  "lanes",
  "lsp",
  "cli",
];
const before = (layer, other) => LAYERS.indexOf(layer) < LAYERS.indexOf(other);
const folder = (name) => `^(\\.\\./)+${name}(/|$)`;

function forbiddenImports(layer) {
  const patterns = LAYERS.filter((other) => before(layer, other)).map((other) => ({
    regex: folder(other),
    message: `${layer}/ may not import from ${other}/, which is built on it.`,
  }));
  if (layer === "types" || layer === "flow") {
    patterns.push({ regex: folder("syntax"), message: `${layer}/ works on lowered code and never reads syntax.` });
  }
  if (before(layer, "workspace")) {
    patterns.push({ regex: "^node:(fs|child_process|net)", message: "Analysis reaches the outside through its Host." });
  }
  if (before(layer, "lsp")) {
    patterns.push({ regex: "^vscode-(languageserver|jsonrpc)", message: "Only lsp/ knows the protocol." });
  } else {
    const message = "Its code would slow every start. Take values from vscode-languageserver-types.";
    patterns.push({ regex: "^vscode-languageserver(/|$)", allowTypeImports: true, message });
  }
  return patterns;
}

export default ts.config(
  { ignores: ["dist", "**/generated", "**/target"] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    rules: {
      "no-undef": "off", // The type checker knows the globals.
      "no-control-regex": "off", // Expansions mark invisible groups with control characters.
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  { files: ["bin/*.js"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  { files: ["src/**/*.ts"], rules: { "@typescript-eslint/explicit-module-boundary-types": "error" } },
  LAYERS.map((layer) => ({
    files: [`src/${layer}/**/*.ts`],
    rules: { "no-restricted-imports": ["error", { patterns: forbiddenImports(layer) }] },
  })),
);

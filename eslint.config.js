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
  if (before("names", layer) && before(layer, "workspace")) {
    patterns.push({ regex: folder("names/(frozen|registry)"), message: "Only names/ knows how a crate is stored." });
  }
  if (before("types", layer)) {
    patterns.push({ regex: folder("types/model/ty"), message: "Outside types/, read a type with the checked tyData." });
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

const TAG = ":matches(Identifier[name='kind'], Identifier[name='kindOf'])";
const METHOD = (names) => `CallExpression[callee.property.name=/^(${names})$/]`;

function forbiddenSyntax(layer) {
  const untyped = "A typo in text compiles. Use isKind or isOneOf from base/tags.";
  const selectors = [
    { selector: `${METHOD("test|exec")} > .arguments ${TAG}`, message: untyped },
    { selector: `${METHOD("test|exec")} > ${TAG}.arguments`, message: untyped },
    { selector: `${METHOD("match|startsWith|endsWith|includes")}[callee.object.name='kind']`, message: untyped },
    {
      selector: `${METHOD("match|startsWith|endsWith|includes")}[callee.object.property.name='kind']`,
      message: untyped,
    },
  ];
  if (before("names", layer) && before(layer, "workspace")) {
    const message = "Live and frozen crates look alike here. To tell a library from the user's code, use readOnly.";
    selectors.push({ selector: "Identifier[name='frozen']", message });
  }
  return selectors;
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
    rules: {
      "no-restricted-imports": ["error", { patterns: forbiddenImports(layer) }],
      "no-restricted-syntax": ["error", ...forbiddenSyntax(layer)],
    },
  })),
);

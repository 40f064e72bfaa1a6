/** Writes src/syntax/generated/ from the files in grammar/. */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { generateAst } from "./generate-ast.js";
import { generateParser } from "./generate-parser.js";

const root = new URL("../", import.meta.url);
const output = new URL("src/syntax/generated/", root);
const read = (path) => readFileSync(new URL(path, root), "utf8");

const files = { ...generateAst(read("grammar/ast.txt")), ...(await generateParser(read("grammar/rust.grammar"))) };
mkdirSync(output, { recursive: true });
for (const [name, text] of Object.entries(files)) {
  const file = new URL(name, output);
  if (!existsSync(file) || readFileSync(file, "utf8") !== text) writeFileSync(file, text);
}

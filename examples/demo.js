/** `npm run demo`: starts the server on `examples/inventory`, asks what an editor would ask, and prints the answers. */
import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { applyEdits, connect, positionOf } from "./client.js";

const METHOD = 2;
const root = fileURLToPath(new URL("inventory", import.meta.url));
const client = await connect(root, { checkOnSave: false });
const main = client.open("src/main.rs");
const shelf = client.open("src/shelf.rs");
let version = 1;

function show(question, answers) {
  console.log(`\n${question}`);
  for (const line of answers.join("\n").split("\n")) console.log(`    ${line}`.trimEnd());
}

function describe({ uri, range }) {
  const file = fileURLToPath(uri);
  const line = readFileSync(file, "utf8").split("\n")[range.start.line];
  return `${relative(root, file)}:${range.start.line + 1}  ${line.trim()}`;
}

function describeFault({ range, message }) {
  return `src/main.rs:${range.start.line + 1}  ${message}`;
}

function ask(method, { uri, text }, snippet, skip) {
  return client.request(method, { textDocument: { uri }, position: positionOf(text, snippet, skip) });
}

/** Edits `main.rs` as an editor would, without saving. */
function typeInMain(before, after) {
  const text = main.text.replace(before, after);
  const textDocument = { uri: main.uri, version: ++version };
  client.notify("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
  return { uri: main.uri, text };
}

show("src/main.rs", [main.text.trimEnd()]);

const definitions = await ask("textDocument/definition", main, "kilograms(2)");
show("Go to the definition of `kilograms`, in a dependency", definitions.map(describe));

const hover = await ask("textDocument/hover", main, "Shelf::new");
show("Hover over `Shelf`", [hover.contents.value.trim()]);

const symbols = await client.request("workspace/symbol", { query: "Shlf" });
show(
  "Search the workspace for `Shlf`",
  symbols.map(({ location }) => describe(location)),
);

const completions = await ask("textDocument/completion", typeInMain("kilograms(2)", "units::"), "units::)", 7);
show(
  "Complete after `units::`",
  completions.items.map(({ label, detail = "" }) => `${label.padEnd(16)}${detail}`),
);

for (const receiver of [
  "vec![total]",
  "std::collections::HashMap::<u8, u8>::new()",
  "[total].iter().map(|sum| sum.0)",
]) {
  const edited = typeInMain('println!("{total:?}");', `${receiver}.`);
  const { items } = await ask("textDocument/completion", edited, `${receiver}.`, receiver.length + 1);
  const methods = items.filter(({ kind }) => kind === METHOD).map(({ filterText }) => filterText);
  show(`Complete after \`${receiver}.\``, [`${methods.slice(0, 8).join(", ")} and ${methods.length - 8} more methods`]);
}

typeInMain("{total:?}", "{totl:?}");
const mistakes = await client.request("textDocument/diagnostic", { textDocument: { uri: main.uri } });
show("Misspell a variable, without saving", mistakes.items.map(describeFault));

typeInMain("Shelf::new();", "Shelf::new()");
const report = await client.request("textDocument/diagnostic", { textDocument: { uri: main.uri } });
show("Leave out a semicolon", report.items.map(describeFault));

const call = { start: positionOf(shelf.text, "push(("), end: positionOf(shelf.text, "));") };
const edits = await client.request("experimental/joinLines", { textDocument: { uri: shelf.uri }, ranges: [call] });
const joined = applyEdits(shelf.text, edits).split("\n")[call.start.line];
show("Join the four lines of the `push` call in src/shelf.rs", [joined.trim()]);

await client.close();

/** A client of one's own that calls two extensions: `node examples/join-and-replace.js`. It changes no file. */
import { fileURLToPath } from "node:url";
import { applyEdits, connect, positionOf } from "./client.js";

const client = await connect(fileURLToPath(new URL("inventory", import.meta.url)), { checkOnSave: false });
const { uri, text } = client.open("src/main.rs");

const start = positionOf(text, "fn main");
const ranges = [{ start, end: { line: start.line + 1, character: 0 } }];
const joined = await client.request("experimental/joinLines", { textDocument: { uri }, ranges });
console.log(`After joining the first two lines of \`main\`:\n\n${applyEdits(text, joined)}`);

const query = "kilograms($amount) ==>> kilograms($amount * 10)";
const { changes } = await client.request("experimental/ssr", { query, parseOnly: false });
console.log(`After \`${query}\`:\n\n${applyEdits(text, changes[uri])}`);

await client.close();

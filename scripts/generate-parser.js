/** Builds the lezer parser. That takes many seconds, so the result is kept under the hash of what it depends on. */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";

const cacheFolder = new URL("../node_modules/.cache/ferrolens/", import.meta.url);

async function build(grammar) {
  const { buildParserFile } = await import("@lezer/generator");
  const { parser, terms } = buildParserFile(grammar, {
    fileName: "grammar/rust.grammar",
    typeScript: true,
    warn(message) {
      throw new Error(message);
    },
  });
  return { "parser.ts": parser, "terms.ts": terms };
}

export async function generateParser(grammar) {
  const generator = readFileSync(new URL(import.meta.resolve("@lezer/generator")));
  const hash = createHash("sha256").update(grammar).update(generator).update(build.toString()).digest("hex");
  const cached = new URL(`parser-${hash.slice(0, 24)}.json`, cacheFolder);
  if (existsSync(cached)) return JSON.parse(readFileSync(cached, "utf8"));
  const files = await build(grammar);
  const partial = new URL(`${cached.href}.${process.pid}`);
  mkdirSync(cacheFolder, { recursive: true });
  writeFileSync(partial, JSON.stringify(files));
  renameSync(partial, cached);
  return files;
}

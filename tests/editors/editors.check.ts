/** Drives real editors, headless, with the snippets that the manual prints. Run by `npm run test:editors`. */
import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { SERVER, SERVER_ENV, writeProject } from "../support/lsp-client";

const inPackage = (file) => fileURLToPath(new URL(`../../${file}`, import.meta.url));

function firstSnippet(page, language, heading = "") {
  const text = fs.readFileSync(inPackage(page), "utf8");
  return text.slice(text.indexOf(heading)).split(`\`\`\`${language}\n`)[1].split("```")[0];
}

function neovimArgs(init, script) {
  return ["--headless", "-n", "-i", "NONE", "-u", init, "src/main.rs", "-S", inPackage(`tests/editors/${script}`)];
}

/** Runs an editor in a copy of the example project, and gives the JSON that it prints. */
async function drive(editor, [name, text], args) {
  const folder = writeProject({ [name]: text });
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  fs.cpSync(inPackage("examples"), folder, { recursive: true, filter: (file) => path.basename(file) !== "target" });
  fs.symlinkSync(SERVER, path.join(folder, "ferrolens"));

  const env = { ...SERVER_ENV, PATH: `${folder}${path.delimiter}${process.env.PATH}` };
  const options = { cwd: path.join(folder, "inventory"), env, timeout: 100_000 };
  const { stdout } = await promisify(execFile)(editor, args(path.join(folder, name)), options);
  return { folder, seen: JSON.parse(stdout) };
}

const EDITORS = {
  nvim: {
    init: ["init.lua", firstSnippet("README.md", "lua")],
    args: (init) => neovimArgs(init, "neovim.lua"),
  },
  emacs: {
    init: ["init.el", firstSnippet("docs/editors.md", "elisp")],
    args: (init) => ["--batch", "-l", init, "-l", inPackage("tests/editors/emacs.el")],
  },
};

test.each(Object.entries(EDITORS))(
  "%s jumps into a dependency, completes, shows and clears an error, renames and applies a code action",
  async (editor, { init, args }) => {
    const { folder, seen } = await drive(editor, init, args);
    expect(seen).toEqual({
      file: path.join(folder, "units/src/lib.rs"),
      line: "pub fn kilograms(count: u32) -> Grams {",
      completions: expect.arrayContaining([expect.stringContaining("kilograms"), expect.stringContaining("Grams")]),
      error: expect.stringContaining("expected"),
      text: expect.stringMatching(/^fn spare\(_n: u8\)[^]*let sum = shelf.weight\(\);\s+println!\("\{sum:\?\}"\)/),
    });
  },
);

test("nvim colours the life of the variable under the cursor, and clears that again", async () => {
  const init = firstSnippet("README.md", "lua") + firstSnippet("docs/editors.md", "lua", "### Ownership in colour");
  const { seen } = await drive("nvim", ["init.lua", init], (file) => neovimArgs(file, "neovim-ownership.lua"));
  expect(seen).toEqual({
    Ownership_live: [
      "let mut name = String::new();",
      'let (_, edit) = ("é🦀", &mut name);',
      "edit.push('a');",
      "name.len();",
      "drop(name",
    ],
    Ownership_mutablyBorrowed: ["&mut name);", "edit.push('a');"],
    Ownership_borrowed: ["name.len();"],
    Ownership_moved: ["name);", "}"],
  });
});

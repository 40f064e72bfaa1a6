/** Writes Cargo projects of a chosen size, made of ordinary code that compiles. */
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** Where the benchmarks type: just after this text. */
export const TYPING_PLACE = "self.items.";
const MODULES_PER_CRATE = 10;
const LAYER_WIDTH = 10;

function unit(id, callee) {
  return `/// A list of weights.
#[derive(Debug, Clone, Default)]
pub struct Batch${id} {
    pub items: Vec<u32>,
    pub name: String,
}

impl Batch${id} {
    pub fn total(&self) -> u32 {
        self.items.iter().filter(|item| **item > 1).sum::<u32>() + ${callee}
    }

    pub fn label(&self, unit: Option<&str>) -> String {
        match unit {
            Some(unit) if !unit.is_empty() => format!("{} {} {unit}", self.name, self.total()),
            _ => self.name.to_uppercase(),
        }
    }
}

`;
}

const LINES_PER_UNIT = unit(0, "").split("\n").length - 1;

function moduleText(lines, callee) {
  return Array.from({ length: Math.ceil(lines / LINES_PER_UNIT) }, (_, id) => unit(id, callee)).join("");
}

function write(file, text) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}

function manifest(name, dependencies) {
  const lines = dependencies.map((dependency) => `${dependency} = { path = "../${dependency}" }\n`);
  return `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "2021"\n\n[dependencies]\n${lines.join("")}`;
}

/** Every crate uses `c0`, and all but the first ten also one of those. Returns a file of `c11`, which so has two dependencies. */
export function writeWorkspace(root, crates, lines) {
  write(join(root, "Cargo.toml"), '[workspace]\nresolver = "2"\nmembers = ["c*"]\n');
  for (let index = 0; index < crates; index++) {
    const dependencies = [...new Set([0, index % LAYER_WIDTH])]
      .filter((other) => other < index)
      .map((other) => `c${other}`);
    const callee = dependencies.map((name) => `${name}::m0::Batch0::default().total()`).join(" + ") || "1";
    const modules = Array.from({ length: MODULES_PER_CRATE }, (_, module) => `m${module}`);
    write(join(root, `c${index}/Cargo.toml`), manifest(`c${index}`, dependencies));
    write(join(root, `c${index}/src/lib.rs`), modules.map((name) => `pub mod ${name};\n`).join(""));
    for (const name of modules)
      write(join(root, `c${index}/src/${name}.rs`), moduleText(lines / crates / MODULES_PER_CRATE, callee));
  }
  return join(root, "c11/src/m0.rs");
}

/** One crate that is one file. Returns that file. */
export function writeLongFile(root, lines) {
  write(join(root, "Cargo.toml"), manifest("long", []));
  write(join(root, "src/lib.rs"), moduleText(lines, "1"));
  return join(root, "src/lib.rs");
}

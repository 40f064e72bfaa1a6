/**
 * Parses the notation in which tests describe Rust projects.
 *
 *     //- /main.rs crate:app deps:util,log=logging edition:2021 cfg:test,feature=x env:KEY=value
 *     fn main() { util::he$0lp(); }
 *               //^^^^ a note about `util`
 *     //- /util/lib.rs crate:util library
 *     pub fn help() {}
 *
 * Text before any header is `/main.rs`. Without any `crate:`, the first file is the root of the crate `main`.
 * `deps:log=logging` depends on the crate `log` under the name `logging`. `library` freezes a crate,
 * `proc-macro` makes it a proc-macro crate, `incomplete` says that names may be missing, and `version:` sets that.
 * `tested` adds a second unit with `cfg(test)`, as Cargo has for a library with tests. `bin` makes the crate a binary.
 * `nightly` gives a crate that toolchain in place of stable Rust 1.96.
 */
import type { FilePath, FilePosition, FileRange } from "../../src/base/text";

export interface Annotation extends FileRange {
  readonly text: string;
}

export interface FixtureFile {
  readonly path: FilePath;
  /** Without the `$0` markers. Annotations stay, being comments. */
  readonly text: string;
  /** The header's `key:value` words; a bare word has the value "". */
  readonly settings: ReadonlyMap<string, string>;
}

export interface ParsedFixture {
  readonly files: readonly FixtureFile[];
  readonly cursors: readonly FilePosition[];
  readonly annotations: readonly Annotation[];
}

const SETTINGS = [
  "crate",
  "deps",
  "edition",
  "cfg",
  "env",
  "version",
  "library",
  "proc-macro",
  "incomplete",
  "tested",
  "bin",
  "nightly",
];

/** A template tag that leaves backslashes as Rust wants them. Write \` and \${ for a backtick and `${`. */
export function rust(strings: TemplateStringsArray, ...values: unknown[]): string {
  return String.raw({ raw: strings.raw.map((part) => part.replace(/\\(`|\$\{)/g, "$1")) }, ...values);
}

/** Drops the line break after the opening quote, and the indentation that all lines share. */
export function trimIndent(text: string): string {
  const lines = text.replace(/^\n/, "").split("\n");
  const indent = Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  return lines.map((line) => line.slice(indent)).join("\n");
}

export function parseFixture(source: string): ParsedFixture {
  const text = trimIndent(source);
  const sections = (text.startsWith("//- ") ? text : `//- /main.rs\n${text}`).split(/^\/\/- /m).slice(1);
  const files: FixtureFile[] = [];
  const cursors: FilePosition[] = [];
  for (const section of sections) {
    const [header, ...lines] = section.split("\n");
    const [path, ...words] = header.trim().split(/\s+/);
    if (!path.startsWith("/")) throw new Error(`the fixture path ${path} must start with a slash`);
    if (files.some((file) => file.path === path)) throw new Error(`the fixture has two files ${path}`);
    const [first, ...rest] = lines.join("\n").split("$0");
    let text = first;
    for (const piece of rest) {
      cursors.push({ file: path, offset: text.length });
      text += piece;
    }
    files.push({ path, text, settings: parseSettings(words) });
  }
  return { files, cursors, annotations: files.flatMap(annotationsOf) };
}

function parseSettings(words: readonly string[]): Map<string, string> {
  const settings = new Map<string, string>();
  for (const word of words) {
    const [key, value = ""] = splitOnce(word, ":");
    if (!SETTINGS.includes(key)) throw new Error(`unknown fixture setting \`${key}\`; known: ${SETTINGS.join(", ")}`);
    settings.set(key, settings.has(key) ? `${settings.get(key)},${value}` : value);
  }
  return settings;
}

export function splitOnce(text: string, separator: string): [string, string?] {
  const at = text.indexOf(separator);
  return at < 0 ? [text] : [text.slice(0, at), text.slice(at + separator.length)];
}

/** Carets point at the nearest line above that is not itself an annotation. A `//| more` line continues the text. */
function annotationsOf({ path, text }: FixtureFile): Annotation[] {
  const annotations: Annotation[] = [];
  let lineStart = 0;
  let target = { start: 0, length: -1 };
  let afterAnnotation = false;
  for (const line of text.split("\n")) {
    const carets = /^(\s*\/\/\s*)(\^+)(.*)$/.exec(line);
    const continuation: RegExpExecArray | null = afterAnnotation ? /^\s*\/\/\s*\| ?(.*)$/.exec(line) : null;
    if (carets) {
      if (carets[1].length > target.length) throw new Error(`in ${path}, \`${line.trim()}\` points at nothing`);
      const start = target.start + carets[1].length;
      annotations.push({ file: path, start, end: start + carets[2].length, text: carets[3].trim() });
    } else if (continuation) {
      const last = annotations.pop()!;
      annotations.push({ ...last, text: `${last.text}\n${continuation[1]}` });
    } else target = { start: lineStart, length: line.length };
    afterAnnotation = carets !== null || continuation !== null;
    lineStart += line.length + 1;
  }
  return annotations;
}

/** `ferrolens parse`: prints a file's syntax tree, or checks files and folders for syntax errors. */
import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import { type Command, Option } from "commander";
import { parse as parseToml } from "smol-toml";
import { LineIndex } from "../../base/line-index";
import { log } from "../../base/log";
import type { FilePath } from "../../base/text";
import { type Edition, parseFile, printTree, type SourceFile, syntaxErrors } from "../../syntax";
import { decodeSource } from "../../workspace/host/files";
import { baseName, isFile, isFolder, joinPath, statOf, toFilePath } from "../../workspace/paths";
import { filesBelow } from "../../workspace/walk";

const EDITIONS: readonly Edition[] = [2024, 2021, 2018, 2015];

interface ParseOptions {
  readonly check?: boolean;
  readonly edition?: string;
}

function readSource(file: string): string {
  const bytes = fs.readFileSync(file === "-" ? 0 : file);
  if (!isUtf8(bytes)) log.warn(`${file} is not saved as UTF-8, so the compiler will reject it`);
  return decodeSource(bytes);
}

/** Leaves out hidden folders and Cargo's output. */
function rustFilesIn(folder: string): string[] {
  const root = toFilePath(folder);
  const isOutput = (below: FilePath): boolean =>
    baseName(below) === "target" && isFile(joinPath(below, "../Cargo.toml"));
  return filesBelow(root, (below) => !isOutput(below))
    .filter((file) => file.endsWith(".rs") && isFile(file))
    .map((file) => path.join(folder, path.relative(root, file)));
}

/** The edition that the nearest manifest spells out. */
function declaredEdition(folder: string, known: Map<string, Edition | undefined>): Edition | undefined {
  if (known.has(folder)) return known.get(folder);
  const manifest = path.join(folder, "Cargo.toml");
  let edition: Edition | undefined;
  if (fs.existsSync(manifest)) {
    try {
      const declared = (parseToml(readSource(manifest)).package as { edition?: unknown } | undefined)?.edition;
      edition = EDITIONS.find((candidate) => String(candidate) === declared);
    } catch {
      // A broken manifest is not this command's concern.
    }
  } else if (path.dirname(folder) !== folder) edition = declaredEdition(path.dirname(folder), known);
  known.set(folder, edition);
  return edition;
}

/** Without a known edition, the newest in which the text is right, or else the newest. */
function parseInEdition(text: string, edition: Edition | undefined): SourceFile {
  if (edition) return parseFile(text, edition);
  for (const candidate of EDITIONS) {
    const tree = parseFile(text, candidate);
    if (syntaxErrors(tree).length === 0) return tree;
  }
  return parseFile(text, EDITIONS[0]);
}

function errorLines(file: string, tree: SourceFile): string[] {
  const problems = syntaxErrors(tree);
  if (problems.length === 0) return [];
  const lines = new LineIndex(tree.source);
  return problems.map(({ start, message }) => {
    const { line, character } = lines.position(start, "utf-32");
    return `${file}:${line + 1}:${character + 1}: ${message}\n`;
  });
}

function run(paths: string[], options: ParseOptions): void {
  const missing = paths.find((given) => given !== "-" && !statOf(given));
  if (missing !== undefined) throw new Error(`${missing} does not exist`);
  const editions = new Map<string, Edition | undefined>();
  const treeOf = (file: string): SourceFile =>
    parseInEdition(
      readSource(file),
      options.edition
        ? (Number(options.edition) as Edition)
        : declaredEdition(path.dirname(path.resolve(file)), editions),
    );
  if (!options.check) {
    if (paths.length > 1 || isFolder(paths[0])) throw new Error("give one file to print its tree, or add --check");
    const tree = treeOf(paths[0]);
    process.stdout.write(printTree(tree));
    process.stderr.write(errorLines(paths[0], tree).join(""));
    return;
  }
  const files = paths.flatMap((given) => (isFolder(given) ? rustFilesIn(given) : [given]));
  if (files.length === 0) throw new Error(`there is no Rust file in ${paths.join(", ")}`);
  for (const file of files) {
    const lines = errorLines(file, treeOf(file));
    if (lines.length === 0) continue;
    process.stdout.write(lines.join(""));
    process.exitCode = 1;
  }
}

export function parseCommand(program: Command): void {
  program
    .command("parse")
    .description("print a file's syntax tree, or check files and folders for syntax errors")
    .argument("<paths...>", "a Rust file, or - for standard input; with --check, any files and folders")
    .option("--check", "print `path:line:column: message` for each error, and exit with 1 if there is one")
    .addOption(
      new Option("--edition <year>", "by default that of the nearest Cargo.toml, else any that fits").choices(
        EDITIONS.map(String),
      ),
    )
    .action(run);
}

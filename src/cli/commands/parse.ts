/** `ferrolens parse`: prints a file's syntax tree, or checks files and folders for syntax errors. */
import fs from "node:fs";
import path from "node:path";
import { type Command, Option } from "commander";
import { parse as parseToml } from "smol-toml";
import { LineIndex } from "../../base/line-index";
import { type Edition, parseFile, printTree, type SourceFile, syntaxErrors } from "../../syntax";
import { decodeSource } from "../../workspace/host/files";

const EDITIONS: readonly Edition[] = [2024, 2021, 2018, 2015];

interface ParseOptions {
  readonly check?: boolean;
  readonly edition?: string;
}

function readSource(file: string): string {
  return decodeSource(fs.readFileSync(file === "-" ? 0 : file));
}

function isFolder(given: string): boolean {
  if (given === "-") return false;
  if (!fs.existsSync(given)) throw new Error(`${given} does not exist`);
  return fs.statSync(given).isDirectory();
}

/** Leaves out hidden folders and Cargo's output, and visits a folder once however many links lead to it. */
function rustFilesIn(folder: string, visited: Set<string>): string[] {
  const real = fs.realpathSync(folder);
  if (visited.has(real)) return [];
  visited.add(real);
  const names = fs.readdirSync(folder).sort();
  return names.flatMap((name) => {
    const child = path.join(folder, name);
    const stats = fs.statSync(child, { throwIfNoEntry: false });
    if (!stats?.isDirectory()) return stats?.isFile() && name.endsWith(".rs") ? [child] : [];
    return name.startsWith(".") || (name === "target" && names.includes("Cargo.toml"))
      ? []
      : rustFilesIn(child, visited);
  });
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
  const editions = new Map<string, Edition | undefined>();
  const parseFile = (file: string): SourceFile =>
    parseInEdition(
      readSource(file),
      options.edition
        ? (Number(options.edition) as Edition)
        : declaredEdition(path.dirname(path.resolve(file)), editions),
    );
  if (!options.check) {
    if (paths.length > 1 || isFolder(paths[0])) throw new Error("give one file to print its tree, or add --check");
    const tree = parseFile(paths[0]);
    process.stdout.write(printTree(tree));
    process.stderr.write(errorLines(paths[0], tree).join(""));
    return;
  }
  const visited = new Set<string>();
  const files = paths.flatMap((given) => (isFolder(given) ? rustFilesIn(given, visited) : [given]));
  if (files.length === 0) throw new Error(`there is no Rust file in ${paths.join(", ")}`);
  for (const file of files) {
    const lines = errorLines(file, parseFile(file));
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

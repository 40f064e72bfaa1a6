/** `ferrolens check`: prints the server's own diagnostics for a whole workspace. */
import { type Command, Option } from "commander";
import { LineIndex } from "../../base/line-index";
import type { FilePath } from "../../base/text";
import { diagnostics } from "../../checks";
import { isBasicCrate } from "../../inputs/crate-graph";
import { type Db, fileText, isInside } from "../../inputs/db";
import { databaseOwning, filesOfCrate } from "../../names";
import { Semantics, orSkip } from "../../semantics";
import { syntaxErrors } from "../../syntax";
import { toFilePath } from "../../workspace/paths";
import type { Settings } from "../../workspace/settings";
import { printSkipped, shownPath, withAnalysis } from "../analysis";
import { FORMATS, type Format, type Printed } from "../check-formats";

interface Options {
  readonly format: Format;
  readonly denyWarnings?: boolean;
  readonly untrusted?: boolean;
  readonly std?: boolean;
}

export function check(program: Command): void {
  program
    .command("check")
    .description("print the diagnostics of a workspace without compiling it; exit with 1 if there is an error")
    .argument("[dir]", "the project's folder", ".")
    .addOption(new Option("--format <format>", "how to print them").choices(Object.keys(FORMATS)).default("human"))
    .option("--deny-warnings", "exit with 1 for warnings too")
    .option("--untrusted", "run none of the project's code")
    .option("--std", "check `core`, `alloc` and `std` in place of the workspace")
    .action((dir: string, options: Options) => run(dir, { ...program.opts<Options>(), ...options }));
}

/** The members' own files, without what their build scripts generate. */
function filesToCheck(db: Db): FilePath[] {
  const members = db.graph.crates.filter((crate) =>
    db.graph.checksStd ? isBasicCrate(crate) : crate.origin === "workspace",
  );
  const files = members.flatMap(({ id, env }) =>
    [...filesOfCrate(db, id).keys()].filter((file) => !env.OUT_DIR || !isInside(file, toFilePath(env.OUT_DIR))),
  );
  return [...new Set(files)].sort();
}

function checkFile(db: Db, file: FilePath, settings: Settings): Printed[] {
  const disabled = settings["diagnostics.disabled"];
  const root = disabled.includes("syntax-error") ? undefined : new Semantics(db).file(file);
  const syntax = root ? syntaxErrors(root.node) : [];
  const found = [
    ...syntax.map((problem) => ({ ...problem, code: "syntax-error", severity: "error" as const })),
    ...diagnostics(db, file, { disabled, styleLints: settings["diagnostics.styleLints.enable"] }, printSkipped),
  ].filter(({ code }) => code !== "inactive-code");
  if (found.length === 0) return [];
  const text = fileText(db, file) ?? "";
  const [index, lines] = [new LineIndex(text), text.split("\n")];
  return found
    .sort((a, b) => a.start - b.start)
    .map(({ code, severity, message, start, end }) => {
      const [from, to] = [start, end].map((offset) => index.position(offset, "utf-32"));
      return {
        file: shownPath(file),
        line: from.line + 1,
        column: from.character + 1,
        endLine: to.line + 1,
        endColumn: to.character + 1,
        severity,
        code,
        message,
        excerpt: lines[from.line],
      };
    });
}

function run(dir: string, { format, denyWarnings, untrusted, std }: Options): Promise<void> {
  return withAnalysis(dir, untrusted, (opened, { status, settings }) => {
    const db = std ? databaseOwning(opened.withGraph({ ...opened.graph, checksStd: true }), "std") : opened;
    const files = filesToCheck(db);
    // Silence about a project that did not load must not pass for success.
    if (status.health === "error" || files.length === 0) throw new Error("the project cannot be checked");
    const counts = { error: 0, warning: 0, hint: 0 };
    let isAnyFileSkipped = false;
    for (const file of files) {
      const found = orSkip(
        printSkipped,
        () => ({ file, what: "the file" }),
        () => checkFile(db, file, settings),
      );
      isAnyFileSkipped ||= !found;
      for (const diagnostic of found ?? []) {
        counts[diagnostic.severity]++;
        console.log(FORMATS[format](diagnostic));
      }
    }
    console.error(`files: ${files.length}, errors: ${counts.error}, warnings: ${counts.warning}`);
    if (counts.error > 0 || (denyWarnings && counts.warning > 0)) process.exitCode = 1;
    if (isAnyFileSkipped) throw new Error("not every file could be checked");
  });
}

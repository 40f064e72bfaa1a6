/** `ferrolens ssr`: structural search and replace. */
import { relative } from "node:path";
import type { Command } from "commander";
import { FILE_HEADERS_ONLY, createTwoFilesPatch } from "diff";
import { LineIndex } from "../../base/line-index";
import { type FilePath, applyEdits } from "../../base/text";
import { type SsrRequest, structuralReplace, structuralSearch } from "../../refactor/ssr";
import { queryFault } from "../../refactor/ssr/query";
import { type Db, fileText } from "../../inputs/db";
import { statOf, toFilePath } from "../../workspace/paths";
import { writeEdits } from "../../workspace/write-edits";
import { withAnalysis } from "../analysis";

interface Options {
  readonly write?: boolean;
  readonly untrusted?: boolean;
}

export function ssr(program: Command): void {
  program
    .command("ssr")
    .description("search for a pattern such as `area($s)`, or replace it with `area($s) ==>> $s.area()`")
    .argument("<query>", "a pattern, with or without a replacement")
    .argument("[paths...]", "only these files and folders", [])
    .option("--write", "change the files, rather than print a diff")
    .option("--untrusted", "run none of the project's code")
    .action((query: string, paths: string[], options: Options) =>
      run(query, paths, { ...program.opts<Options>(), ...options }),
    );
}

async function run(query: string, paths: readonly string[], { write = false, untrusted }: Options): Promise<void> {
  const fault = queryFault(query, write);
  if (fault !== undefined) throw new Error(fault);
  const within = paths.map((path) => toFilePath(path));
  const missing = within.find((path) => !statOf(path));
  if (missing !== undefined) throw new Error(`${missing} does not exist`);
  const request = { query, within: within.length > 0 ? within : undefined };
  const count = await withAnalysis(paths[0] ?? ".", untrusted, (db) =>
    query.includes("==>>") ? replace(db, request, write) : search(db, request),
  );
  if (count === 0) process.exitCode = 1;
}

const shown = (file: FilePath): string => relative(".", file).replaceAll("\\", "/");

function search(db: Db, request: SsrRequest): number {
  const outcome = structuralSearch(db, request);
  if ("refusal" in outcome) throw new Error(outcome.refusal);
  for (const { file, start, end } of outcome.matches) {
    const text = fileText(db, file) ?? "";
    const { line, character } = new LineIndex(text).position(start, "utf-32");
    console.log(`${shown(file)}:${line + 1}:${character + 1}: ${text.slice(start, end).replace(/\s*\n\s*/g, " ")}`);
  }
  return outcome.matches.length;
}

function replace(db: Db, request: SsrRequest, write: boolean): number {
  const outcome = structuralReplace(db, request);
  if ("refusal" in outcome) throw new Error(outcome.refusal);
  const { files } = outcome.change;
  if (write) writeEdits(files);
  for (const { file, edits } of files) {
    const text = fileText(db, file) ?? "";
    const names = [`a/${shown(file)}`, `b/${shown(file)}`] as const;
    if (write) console.log(`${shown(file)}: ${edits.length} replaced`);
    else
      process.stdout.write(
        createTwoFilesPatch(...names, text, applyEdits(text, edits), undefined, undefined, {
          headerOptions: FILE_HEADERS_ONLY,
        }),
      );
  }
  return files.length;
}

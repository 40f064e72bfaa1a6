/** `ferrolens doctor`: prints what the server finds on this machine, and the command that mends each gap. */
import type { Command } from "commander";
import { examine } from "../../workspace/doctor";
import { isFolder, toFilePath } from "../../workspace/paths";

interface Options {
  readonly untrusted?: boolean;
}

const INDENT = " ".repeat(21);

export function doctor(program: Command): void {
  program
    .command("doctor")
    .description("check the toolchain, std sources, proc-macro server, project and cache")
    .argument("[dir]", "the project's folder", ".")
    .option("--untrusted", "run none of the project's code")
    .action((dir: string, options: Options) => run(dir, { ...program.opts<Options>(), ...options }));
}

async function run(dir: string, { untrusted = false }: Options): Promise<void> {
  const folder = toFilePath(dir);
  if (!isFolder(folder)) throw new Error(`${folder} is not a folder`);
  const checkups = await examine(folder, untrusted);
  for (const { subject, state, found, mend } of checkups) {
    console.log(`${state.padEnd(8)}${subject.padEnd(13)}${found.replaceAll("\n", `\n${INDENT}`)}`);
    if (mend) console.log(`${INDENT}to mend: ${mend}`);
  }
  if (checkups.some(({ state }) => state === "broken")) process.exitCode = 1;
}

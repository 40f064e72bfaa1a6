/** The entry of the command-line bundle. */
import { Command, Option } from "commander";
import { VERSION } from "../base/installation";
import { LOG_LEVELS, setLogSink } from "../base/log";
import { TOO_DEEP_MESSAGE, isStackOverflow } from "../base/stack";
import { startLogging } from "../lsp/connection/logging";
import type { ServeOptions } from "../lsp/serve";
import { messageOf } from "../workspace/events";
import { enterThread, runInThread } from "./command-thread";
import * as commands from "./commands";

const CANNOT_RUN = 2;

interface RootOptions extends ServeOptions {
  readonly printConfigSchema?: boolean;
}

function createProgram(): Command {
  const program = new Command("ferrolens")
    .description("A Rust language server. Without a command, it serves LSP on standard input and output.")
    .version(`ferrolens ${VERSION}`)
    .option("--stdio", "serve on standard input and output (the default)")
    .option("--log-file <path>", "write the log here, not to standard error")
    .addOption(new Option("--log-level <level>", "the least serious entries to log").choices(LOG_LEVELS))
    .option("--untrusted", "run none of the project's code: no build scripts, proc macros or checks")
    .option("--print-config-schema", "print the settings as a JSON schema")
    .enablePositionalOptions()
    .helpCommand(true)
    // Status 1 means that a command ran and has findings, which a mistyped option must not pass for.
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : CANNOT_RUN))
    .hook("preSubcommand", () => {
      const options = program.opts<RootOptions>();
      if (options.logFile ?? options.logLevel) startLogging(options);
    })
    .showHelpAfterError("See `ferrolens --help`.")
    .allowExcessArguments();
  for (const register of Object.values<(program: Command) => void>(commands)) register(program);
  for (const command of program.commands) command.allowExcessArguments(false);
  return program;
}

function commandsBelow(parent: Command): Command[] {
  return parent.commands.flatMap((command) => (command.commands.length > 0 ? commandsBelow(command) : command));
}

async function run(program: Command, argv: readonly string[]): Promise<void> {
  // Plain lines, until the server or an option asks for the JSON log.
  setLogSink((level, message) => (level === "warn" || level === "error") && console.error(`${level}: ${message}`));
  try {
    await program.parseAsync(argv);
  } catch (error) {
    console.error(`error: ${isStackOverflow(error) ? TOO_DEEP_MESSAGE : messageOf(error)}`);
    process.exitCode = CANNOT_RUN;
  }
}

/** `serve` comes from the server's own bundle. */
export function main(argv: readonly string[], serve: (options: ServeOptions) => Promise<void>): Promise<void> {
  const program = createProgram();
  program.action(async (options: RootOptions) => {
    if (program.args.length > 0) program.error(`error: unknown command '${program.args[0]}'`);
    if (!options.printConfigSchema) return serve(options);
    const { configSchema } = await import("../workspace/settings/describe");
    console.log(JSON.stringify(configSchema(), null, 2));
  });
  // Help and mistyped options are answered here. A command's own action runs in its thread.
  for (const command of commandsBelow(program)) {
    command.action(async () => {
      const status = await runInThread(argv);
      process.exitCode ??= status;
    });
  }
  // Output that is cut short, as by `| head`, is no failure. The command goes on, for its status and its edits.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") process.exitCode = 1;
  });
  process.stderr.on("error", () => {});
  return run(program, argv);
}

/** The entry of a command's thread. */
export function runCommand(): Promise<void> {
  const argv = enterThread();
  return run(createProgram(), argv);
}

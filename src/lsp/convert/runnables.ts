/** Turns what can be run into the command lines and client commands of rust-analyzer's protocol. */
import { posix } from "node:path";
import type * as lsp from "vscode-languageserver";
import type { Runnable } from "../../ide/running/runnables";
import type { BuildTarget, LabelledTarget } from "../../inputs/crate-graph";
import { extraVariables } from "../../workspace/toolchain/programs";
import type { Context } from "../context";
import { linkTo } from "./targets";

interface CargoArgs {
  readonly cwd: string;
  readonly workspaceRoot: string;
  readonly cargoArgs: readonly string[];
  readonly executableArgs: readonly string[];
  readonly overrideCargo: string | null;
  readonly environment: Readonly<Record<string, string>>;
}

interface ShellArgs {
  readonly cwd: string;
  readonly program: string;
  readonly args: readonly string[];
}

type Launch =
  { readonly kind: "cargo"; readonly args: CargoArgs } | { readonly kind: "shell"; readonly args: ShellArgs };
export type ProtocolRunnable = Launch & { readonly label: string; readonly location?: lsp.LocationLink };

function cargoLaunch(
  { settings }: Context,
  target: BuildTarget,
  own: readonly string[],
  executableArgs: readonly string[],
): Launch {
  const wanted = settings["cargo.features"];
  const features = [...new Set([...target.requiredFeatures, ...(wanted === "all" ? [] : wanted)])];
  const cargoArgs = [
    ...own,
    ...(wanted === "all" ? ["--all-features"] : features.flatMap((feature) => ["--features", feature])),
    ...(settings["cargo.noDefaultFeatures"] && wanted !== "all" ? ["--no-default-features"] : []),
    ...settings["runnables.extraArgs"],
  ];
  const environment = extraVariables(settings);
  // `cargo run` should behave as it does in the user's terminal, and tests as they do under cargo.
  const cwd = own[0] === "run" ? target.workspaceRoot : posix.dirname(target.manifest);
  const { workspaceRoot } = target;
  return {
    kind: "cargo",
    args: { cwd, workspaceRoot, cargoArgs, executableArgs, environment, overrideCargo: settings["runnables.command"] },
  };
}

function harnessArgs({ settings }: Context, { kind, path }: Runnable): string[] {
  if (kind === "bin") return [];
  const exact = kind === "test" || kind === "bench" ? ["--exact"] : [];
  const extra = settings["runnables.extraTestBinaryArgs"];
  // A test that is picked by name is meant to run, even if it is ignored.
  const ignored = kind === "test" && !extra.includes("--ignored") ? ["--include-ignored"] : [];
  return [
    ...new Set([...(path === "" ? [] : [path]), ...exact]),
    ...extra,
    ...ignored.filter((flag) => !extra.includes(flag)),
  ];
}

function withCargo(ctx: Context, runnable: Runnable, target: BuildTarget): Launch {
  const { settings } = ctx;
  const { kind } = runnable;
  const selector = target.kind === "lib" ? ["--lib"] : [`--${target.kind}`, target.name];
  const executableArgs = harnessArgs(ctx, runnable);
  if (kind === "bin") {
    const command = target.kind === "test" || target.kind === "bench" ? target.kind : "run";
    return cargoLaunch(ctx, target, [command, "--package", target.package, ...selector], []);
  }
  const override =
    kind === "doctest"
      ? settings["runnables.doctest.overrideCommand"]
      : kind === "bench"
        ? settings["runnables.bench.overrideCommand"]
        : settings["runnables.test.overrideCommand"];
  if (override?.length) {
    const values: Readonly<Record<string, readonly string[] | undefined>> = {
      package: [target.package],
      target_arg: selector.slice(0, 1),
      target: selector.slice(1),
      test_name: [runnable.path],
      exact: executableArgs.filter((arg) => arg === "--exact"),
      include_ignored: executableArgs.filter((arg) => arg === "--include-ignored"),
      executable_args: settings["runnables.extraTestBinaryArgs"],
    };
    const [program, ...args] = override.flatMap(
      (arg) =>
        values[/^\$\{(\w+)\}$/.exec(arg)?.[1] ?? ""] ??
        arg.replace(/\$\{(\w+)\}/g, (whole, name: string) => values[name]?.join(" ") ?? whole),
    );
    return { kind: "shell", args: { cwd: posix.dirname(target.manifest), program, args } };
  }
  if (kind === "doctest")
    return cargoLaunch(ctx, target, ["test", "--doc", "--package", target.package], executableArgs);
  const command = kind === "bench" ? settings["runnables.bench.command"] : settings["runnables.test.command"];
  return cargoLaunch(ctx, target, [...command.split(" "), "--package", target.package, ...selector], executableArgs);
}

const TEMPLATE_KINDS = { bin: "run", test: "testOne", testModule: "testMod", bench: "benchOne", doctest: "docTestOne" };

function fromTemplate({ commands, label }: LabelledTarget, kind: string, path: string): Launch | undefined {
  const template = commands.find((command) => command.kind === kind);
  const fill = (arg: string): string =>
    arg.replace(/\{(label|test_id|test_pattern|bench_id)\}/g, (_, name) => (name === "label" ? label : path));
  return (
    template && { kind: "shell", args: { cwd: template.cwd, program: template.program, args: template.args.map(fill) } }
  );
}

/** Clients read meaning from these labels. */
function labelOf({ kind, path, crate }: Runnable): string {
  if (kind === "bin") return `run ${crate.target?.name ?? crate.labelled?.label ?? crate.name}`;
  return `${kind === "testModule" ? "test-mod" : kind} ${path}`;
}

/** Undefined where the project does not say how to run it. */
export function toProtocolRunnable(ctx: Context, runnable: Runnable): ProtocolRunnable | undefined {
  const { target, labelled } = runnable.crate;
  const launch = target
    ? withCargo(ctx, runnable, target)
    : labelled && fromTemplate(labelled, TEMPLATE_KINDS[runnable.kind], runnable.path);
  return launch && { label: labelOf(runnable), location: linkTo(ctx, runnable.target), ...launch };
}

/** The commands for a whole package, which end every list of runnables. */
export function packageRunnables(ctx: Context, { target, labelled }: Runnable["crate"]): ProtocolRunnable[] {
  const check = labelled && fromTemplate(labelled, "check", "");
  if (!target) return check ? [{ label: `check ${labelled.label}`, ...check }] : [];
  return ["check", ...(target.kind === "bin" ? ["run"] : []), "test"].map((command) => {
    const all = command === "run" ? [] : ["--all-targets"];
    const label = ["cargo", command, "-p", target.package, ...all].join(" ");
    return { label, ...cargoLaunch(ctx, target, [command, "--package", target.package, ...all], []) };
  });
}

const RUN = "rust-analyzer.runSingle";
const DEBUG = "rust-analyzer.debugSingle";
const RUN_TITLES = {
  bin: "Run",
  test: "Run Test",
  testModule: "Run Tests",
  bench: "Run Bench",
  doctest: "Run Doctest",
};

export interface WantedCommands {
  readonly run: boolean;
  readonly debug: boolean;
}

export function canRun({ client }: Context, { run, debug }: WantedCommands): boolean {
  return (run && client.hasCommand(RUN)) || (debug && client.hasCommand(DEBUG));
}

/** Those of Run and Debug that are wanted and that the client implements. */
export function runCommands(ctx: Context, runnable: Runnable, wanted: WantedCommands): lsp.Command[] {
  const converted = toProtocolRunnable(ctx, runnable);
  const commands = [
    ...(wanted.run ? [{ title: `▶\ufe0e ${RUN_TITLES[runnable.kind]}`, command: RUN }] : []),
    ...(wanted.debug && runnable.kind !== "doctest" ? [{ title: "⚙\ufe0e Debug", command: DEBUG }] : []),
  ];
  return commands.flatMap((command) =>
    converted && ctx.client.hasCommand(command.command) ? [{ ...command, arguments: [converted] }] : [],
  );
}

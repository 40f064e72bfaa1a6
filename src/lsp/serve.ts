/** The entry of the server bundle: serves the protocol on standard input and output until the process ends. */
import { createMessageConnection } from "vscode-jsonrpc/node";
import { PACKAGE_ROOT } from "../base/installation";
import { log } from "../base/log";
import { Lanes } from "../lanes/lanes";
import { HostService } from "../workspace/host/service";
import { Client } from "./client";
import { Dispatcher, logFailure } from "./dispatcher";
import * as handlers from "./handlers";
import { type LogOptions, startLogging } from "./logging";
import { Server } from "./server";
import { FrameReader, FrameWriter } from "./transport";

export interface ServeOptions extends LogOptions {
  /** Never run the project's own code: no build scripts, proc macros or checks. */
  readonly untrusted?: boolean;
}

const EDITOR_CHECK_MILLISECONDS = 3000;

export function serve(options: ServeOptions): void {
  console.log = console.info = console.debug = console.error; // Standard output belongs to the protocol.
  startLogging(options);
  if (process.stdin.isTTY)
    console.error("ferrolens is waiting for an editor on standard input. See `ferrolens --help`.");

  let server: Server | undefined;
  const hostService = new HostService();
  const setup = { filename: `${PACKAGE_ROOT}/bin/lane-worker.js`, workerData: hostService.config };
  const lanes = new Lanes(setup, (progress) => server?.showSummaryProgress(progress));

  process.on("exit", () => {
    server?.dispose();
    hostService.dispose();
  });
  process.on("uncaughtException", (error) => logFailure("the main thread", error));
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(1));
  process.stdout.on("error", () => process.exit(1));
  process.stderr.on("error", () => {});

  const writer = new FrameWriter(process.stdout);
  const connection = createMessageConnection(new FrameReader(process.stdin, writer), writer, {
    ...log,
    log: log.debug,
  });
  new Dispatcher(connection, Object.values(handlers), {
    createServer(params) {
      server = new Server(new Client(connection, params), lanes, params, options.untrusted ?? false);
      exitWithEditor(params.processId);
      return server;
    },
    exit: (code) => void writer.flushed().then(() => process.exit(code)),
  });
  connection.listen();
}

/** A process that is unknown from the start belongs to a recorded session, or to the other side of a container. */
function exitWithEditor(processId: unknown): void {
  if (typeof processId !== "number" || processId <= 0 || !isAlive(processId)) return;
  setInterval(() => isAlive(processId) || process.exit(1), EDITOR_CHECK_MILLISECONDS).unref();
}

function isAlive(processId: number): boolean {
  try {
    return process.kill(processId, 0); // Signal zero only asks.
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

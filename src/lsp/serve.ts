/** The entry of the server bundle: serves the protocol until the process ends. */
import { PACKAGE_ROOT } from "../base/installation";
import { Lanes } from "../lanes/lanes";
import { HostService } from "../workspace/host/service";
import { type LogOptions, logFailure, startLogging } from "./connection/logging";

export interface ServeOptions extends LogOptions {
  /** Never run the project's own code: no build scripts, proc macros or checks. */
  readonly untrusted?: boolean;
}

export async function serve(options: ServeOptions): Promise<void> {
  // The first answer waits for the worker, so that starts before the rest of this bundle is even evaluated.
  const hostService = new HostService();
  const lanes = new Lanes({ filename: `${PACKAGE_ROOT}/bin/lane-worker.js`, workerData: hostService.config });

  console.log = console.info = console.debug = console.error; // Standard output belongs to the protocol.
  startLogging(options);
  if (process.stdin.isTTY) console.error("ferrolens is waiting for an editor. See `ferrolens --help`.");
  const { connect } = await import("./connection/connect");
  connect(lanes, options.untrusted ?? false);

  process.on("exit", () => hostService.dispose());
  process.on("uncaughtException", (error) => logFailure("the main thread", error));
  process.stderr.on("error", () => {});
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(1));
}

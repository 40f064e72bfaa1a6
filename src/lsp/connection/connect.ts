/** Connects the server to the client on standard input and output, and ends the process when the client is gone. */
import { createMessageConnection } from "vscode-jsonrpc/node";
import { log } from "../../base/log";
import { IdleTidier } from "../../lanes/idle-tidier";
import type { Lanes } from "../../lanes/lanes";
import { Client } from "../client";
import { Dispatcher } from "./dispatcher";
import * as handlers from "../handlers";
import { Server } from "../server";
import { FrameReader, FrameWriter } from "./transport";

const EDITOR_CHECK_MILLISECONDS = 3000;

export function connect(lanes: Lanes, untrusted: boolean): void {
  process.stdout.on("error", () => process.exit(1));
  const writer = new FrameWriter(process.stdout);
  const reader = new FrameReader(process.stdin, writer);
  const connection = createMessageConnection(reader, writer, { ...log, log: log.debug });
  new Dispatcher(connection, Object.values(handlers), {
    createServer(params) {
      const server = new Server(new Client(connection, params), lanes, params, untrusted);
      process.on("exit", () => server.dispose());
      exitWithEditor(params.processId);
      return server;
    },
    exit: (code) => void writer.flushed().then(() => process.exit(code)),
  });
  connection.listen();
  const tidier = new IdleTidier();
  process.stdin.on("data", () => tidier.noteActivity());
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

/** Sends the log to standard error or a file. Pino is loaded with the first entry, as most runs have none. */
import type { Logger } from "pino";
import { LOG_LEVELS, type LogLevel, log, setLogSink } from "../../base/log";

export interface LogOptions {
  readonly logFile?: string;
  readonly logLevel?: LogLevel;
}

export function startLogging({ logFile, logLevel }: LogOptions): void {
  const lowest =
    logLevel ?? LOG_LEVELS.find((level) => level === process.env.FERROLENS_LOG) ?? (logFile ? "info" : "warn");
  let logger: Promise<Logger> | undefined;
  setLogSink((level, message, details = {}) => {
    if (LOG_LEVELS.indexOf(level) < LOG_LEVELS.indexOf(lowest)) return;
    void (logger ??= createLogger(logFile)).then((ready) => ready[level](details, message));
  });
}

export function logFailure(activity: string, error: unknown): void {
  const { message, cause, stack } = error instanceof Error ? error : new Error(String(error));
  log.error(`${activity} failed: ${message}`, { stack: typeof cause === "string" ? cause : stack });
}

async function createLogger(file: string | undefined): Promise<Logger> {
  const { default: pino } = await import("pino");
  const open = (dest: string | number): Logger =>
    pino(
      {
        level: "debug",
        base: null,
        timestamp: pino.stdTimeFunctions.isoTime,
        formatters: { level: (level) => ({ level }) },
      },
      pino.destination({ dest, sync: true, mkdir: true }).on("error", () => {}), // A full disk must not end the server.
    );
  try {
    return open(file ?? 2);
  } catch (error) {
    const fallback = open(2);
    fallback.error(`cannot write the log to ${file}: ${(error as Error).message}`);
    return fallback;
  }
}

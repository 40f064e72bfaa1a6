/** The log, which is silent until the program says where it goes. */

export const LOG_LEVELS = ["debug", "info", "warn", "error"] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];
export type LogDetails = Readonly<Record<string, unknown>>;
export type LogSink = (level: LogLevel, message: string, details?: LogDetails) => void;

let sink: LogSink | undefined;

export function setLogSink(next: LogSink): void {
  sink = next;
}

const at =
  (level: LogLevel) =>
  (message: string, details?: LogDetails): void =>
    sink?.(level, message, details);

export const log = { debug: at("debug"), info: at("info"), warn: at("warn"), error: at("error") };

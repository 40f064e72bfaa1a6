/** The ways in which `ferrolens check` prints a diagnostic. */
import type { Severity } from "../checks/catalogue";

/** Lines and columns count from 1, columns in characters. The end is exclusive. */
export interface Printed {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly severity: Severity;
  readonly code: string;
  readonly message: string;
  /** The text of its first line. */
  readonly excerpt: string;
}

function human({ file, line, column, endLine, endColumn, severity, code, message, excerpt }: Printed): string {
  const characters = [...excerpt];
  const shown = (from: number, to?: number): string => characters.slice(from, to).join("").replaceAll("\t", "    ");
  const width = (text: string): number => [...text].length;
  const marked = shown(column - 1, endLine === line ? endColumn - 1 : undefined);
  const margin = " ".repeat(String(line).length);
  return [
    `${severity}[${code}]: ${message}`,
    `${margin}--> ${file}:${line}:${column}`,
    `${margin} |`,
    `${line} | ${shown(0)}`,
    `${margin} | ${" ".repeat(width(shown(0, column - 1)))}${"^".repeat(Math.max(1, width(marked)))}`,
    "",
  ].join("\n");
}

/** A workflow command of GitHub Actions. */
function github({ file, line, column, endLine, endColumn, severity, code, message }: Printed): string {
  const properties = Object.entries({ file, line, col: column, endLine, endColumn, title: code }).map(
    ([name, value]) => `${name}=${String(value).replace(/[%\r\n:,]/g, encodeURIComponent)}`,
  );
  const level = severity === "hint" ? "notice" : severity;
  return `::${level} ${properties.join(",")}::${message.replace(/[%\r\n]/g, encodeURIComponent)}`;
}

export const FORMATS = { human, json: (diagnostic: Printed): string => JSON.stringify(diagnostic), github };
export type Format = keyof typeof FORMATS;

/** Reads and validates a project description, and says where it is wrong. */
import { findNodeAtLocation, parse, parseTree, printParseErrorCode, type ParseError } from "jsonc-parser";
import { LineIndex } from "../../base/line-index";
import type { FilePath } from "../../base/text";
import { syntaxFaultIn } from "../events";
import { diskFiles } from "../host/files";
import type { Problem } from "../project/model";
import { validateProject, type FieldError, type JsonProject } from "./schema";

/** `inline` is the description itself, if it came from the settings or from discovery. */
export function readJsonProject(file: FilePath, inline: unknown): JsonProject | Problem {
  if (inline !== undefined) {
    const project = validateProject(inline);
    return "crates" in project
      ? project
      : { severity: "error", message: `In the project given for ${file}, ${wording(project)}.` };
  }
  const text = diskFiles.read(file);
  if (text === undefined) return { severity: "error", message: `${file} cannot be read.` };
  const problemAt = (offset: number, message: string): Problem => {
    const { line, character } = new LineIndex(text).position(offset);
    return {
      severity: "error",
      message: `${file}:${line + 1}: ${message}`,
      fault: { file, line, column: character, message },
    };
  };

  const parsed = parseJson(text);
  if ("error" in parsed) {
    const reason = printParseErrorCode(parsed.error)
      .replace(/\B[A-Z]/g, " $&")
      .toLowerCase();
    return problemAt(parsed.offset, syntaxFaultIn(text, `not valid JSON: ${reason}`));
  }
  const project = validateProject(parsed.value);
  return "crates" in project ? project : problemAt(offsetOf(text, project.path), wording(project));
}

function parseJson(text: string): { value: unknown } | ParseError {
  try {
    return { value: JSON.parse(text) };
  } catch {
    // Slower, but it gives the place of a mistake, and forgives comments and trailing commas.
    const errors: ParseError[] = [];
    const value: unknown = parse(text, errors, { allowTrailingComma: true });
    return errors[0] ?? { value };
  }
}

/** Of the field, or for a missing one of the object that lacks it. */
function offsetOf(text: string, path: readonly PropertyKey[]): number {
  const tree = parseTree(text);
  const segments = path.filter((segment) => typeof segment !== "symbol");
  return (tree && (findNodeAtLocation(tree, segments) ?? findNodeAtLocation(tree, segments.slice(0, -1))))?.offset ?? 0;
}

function wording({ path, message }: FieldError): string {
  const field = path.map((segment) => (typeof segment === "number" ? `[${segment}]` : `.${String(segment)}`)).join("");
  return `${field ? `\`${field.slice(1)}\`` : "the project"} ${message}`;
}

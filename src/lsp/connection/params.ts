/** Checks the shape of parameters, so that a malformed message gets a clear error and handlers can trust their types. */
import { ErrorCodes, ResponseError } from "vscode-jsonrpc/node";

type Shape = readonly [description: string, test: (value: unknown) => boolean];

const field = (value: unknown, name: string): unknown => (value as Record<string, unknown> | null | undefined)?.[name];
const isString = (value: unknown): boolean => typeof value === "string";
const isCount = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 0;
const isPosition = (value: unknown): boolean => isCount(field(value, "line")) && isCount(field(value, "character"));
const isRange = (value: unknown): boolean => isPosition(field(value, "start")) && isPosition(field(value, "end"));
const isChange = (value: unknown): boolean =>
  isString(field(value, "text")) && (field(value, "range") == null || isRange(field(value, "range")));
const listOf =
  (test: (value: unknown) => boolean) =>
  (value: unknown): boolean =>
    Array.isArray(value) && value.every(test);

const STRING: Shape = ["a string", isString];
const RANGES: Shape = ["a list of ranges", listOf(isRange)];

/** A field means the same in every method that has it. Other required fields need only be present. */
const SHAPES: Readonly<Record<string, Shape>> = {
  textDocument: ["an object with a `uri`", (value) => isString(field(value, "uri"))],
  position: ["a line and a character, neither negative", isPosition],
  positions: ["a list of positions", listOf(isPosition)],
  range: ["a start and an end position", isRange],
  ranges: RANGES,
  selections: RANGES,
  contentChanges: ["a list of changes, each with a `text`", listOf(isChange)],
  changes: ["a list of file events", listOf((value) => isString(field(value, "uri")))],
  query: STRING,
  newName: STRING,
  uri: STRING,
  ch: STRING,
};

export function invalidParams(message: string): ResponseError {
  return new ResponseError(ErrorCodes.InvalidParams, message);
}

export function checkField(name: string, value: unknown): void {
  if (value === undefined || value === null) throw invalidParams(`The parameter \`${name}\` is missing.`);
  const shape = SHAPES[name];
  if (shape && !shape[1](value)) throw invalidParams(`The parameter \`${name}\` must be ${shape[0]}.`);
}

export function checkParams(params: unknown, required: readonly string[]): void {
  for (const name of required) checkField(name, field(params, name));
}

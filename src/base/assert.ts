/** Makes a `switch` fail to compile until it handles every kind. */
export function assertNever(value: never): never {
  throw new Error(`unhandled case: ${JSON.stringify(value)}`);
}

/** The kinds of value that a setting can have. Validators are built on first use, since start-up needs few of them. */
import * as z from "zod/mini";

export interface Setting<T> {
  readonly schema: () => z.ZodMiniType<T>;
  /** Completes "expected …" in the message about a bad value. */
  readonly expected: string;
  readonly default: T;
  readonly description: string;
}

export function setting<T>(
  schema: () => z.ZodMiniType<T>,
  expected: string,
  initial: NoInfer<T>,
  description: string,
): Setting<T> {
  return { schema, expected, default: initial, description };
}

export const wholeNumber = (): z.ZodMiniType<number> => z.int().check(z.nonnegative());
export const strings = (): z.ZodMiniType<readonly string[]> => z.array(z.string());

export function flag(initial: boolean, description: string): Setting<boolean> {
  return setting(() => z.boolean(), "true or false", initial, description);
}

export function count(initial: number, description: string): Setting<number> {
  return setting(wholeNumber, "a whole number", initial, description);
}

export function text(initial: string, description: string): Setting<string> {
  return setting(() => z.string(), "a string", initial, description);
}

export function list(initial: readonly string[], description: string): Setting<readonly string[]> {
  return setting(strings, "a list of strings", initial, description);
}

export function choice<const T extends string>(
  values: readonly T[],
  initial: NoInfer<T>,
  description: string,
): Setting<T> {
  const expected = `one of ${values.map((value) => `"${value}"`).join(", ")}`;
  return setting<T>(() => z.literal(values), expected, initial, description);
}

/** Also accepts null, which is the default unless one is given. */
export function optional<T>(inner: Setting<T>, initial: NoInfer<T> | null = null): Setting<T | null> {
  return setting<T | null>(() => z.nullable(inner.schema()), `${inner.expected}, or null`, initial, inner.description);
}

export const optionalFlag = (description: string): Setting<boolean | null> => optional(flag(false, description));
export const optionalText = (description: string): Setting<string | null> => optional(text("", description));
export const command = (description: string): Setting<readonly string[] | null> => optional(list([], description));

export function limit(initial: number | null, description: string): Setting<number | null> {
  return optional(count(0, description), initial);
}

export function table<T>(
  values: () => z.ZodMiniType<T>,
  expected: string,
  description: string,
): Setting<Readonly<Record<string, T>>> {
  return setting(() => z.record(z.string(), values()), `an object whose values are ${expected}`, {}, description);
}

export function environment(description: string): Setting<Readonly<Record<string, string | null>>> {
  return table(() => z.nullable(z.string()), "strings or null", description);
}

export function features(description: string): Setting<"all" | readonly string[]> {
  return setting(() => z.union([z.literal("all"), strings()]), '"all" or a list of strings', [], description);
}

export function threads(description: string): Setting<number | "physical" | "logical"> {
  const schema = () => z.union([wholeNumber(), z.literal(["physical", "logical"])]);
  return setting(schema, 'a whole number, "physical" or "logical"', "physical", description);
}

/** The one typed schema of settings, and how raw values from editors and files become `Settings`. */
import { isRecord } from "../../base/collections";
import { sameData } from "../../base/equality";
import { EDITOR_KEYS } from "./keys-editor";
import { PROJECT_KEYS } from "./keys-project";
import type { Setting } from "./kinds";
import { valueUnderAnySpelling } from "./old-spellings";

export { readSettingsFiles, SETTINGS_FILE } from "./files";

const KEYS = { ...PROJECT_KEYS, ...EDITOR_KEYS };

export type SettingKey = keyof typeof KEYS;
export type Settings = { readonly [Key in SettingKey]: (typeof KEYS)[Key]["default"] };

/** The sections to ask an editor for. The later one wins. */
export const SETTINGS_SECTIONS = ["rust-analyzer", "ferrolens"] as const;
export const SETTING_DEFINITIONS: readonly (readonly [string, Setting<unknown>])[] = Object.entries(KEYS);

export const defaultSettings = Object.fromEntries(
  SETTING_DEFINITIONS.map(([key, definition]) => [key, definition.default]),
) as Settings;

/** Merges raw settings, nested or with dotted names. Later sources win, and a bad value costs only its key. */
export function readSettings(sources: readonly unknown[]): { settings: Settings; problems: string[] } {
  const settings: Record<string, unknown> = { ...defaultSettings };
  const problems = new Set<string>();
  for (const source of sources.filter(isRecord).flatMap(withSections)) {
    const values = flatten(source, "", new Map());
    if (values.size === 0) continue;
    for (const [key, definition] of SETTING_DEFINITIONS) {
      const given = valueUnderAnySpelling(key, (name) => values.get(name));
      if (given === undefined) continue;
      const accepted = accept(definition, given);
      if (accepted) settings[key] = accepted.value;
      else problems.add(`Setting \`${key}\` is ignored: expected ${definition.expected}, found ${excerpt(given)}.`);
    }
  }
  return { settings: settings as Settings, problems: [...problems] };
}

/** Some set-ups wrap their options in the section's name. */
function withSections(source: Readonly<Record<string, unknown>>): Readonly<Record<string, unknown>>[] {
  return [source, ...SETTINGS_SECTIONS.map((section) => source[section]).filter(isRecord)];
}

function flatten(source: Readonly<Record<string, unknown>>, prefix: string, into: Map<string, unknown>) {
  for (const [name, value] of Object.entries(source)) {
    const key = prefix + name;
    into.set(key, value);
    if (isRecord(value)) flatten(value, `${key}.`, into);
  }
  return into;
}

function accept(definition: Setting<unknown>, given: unknown): { value: unknown } | undefined {
  if (sameData(given, definition.default)) return { value: definition.default };
  if (typeof given === "boolean" && typeof definition.default === "boolean") return { value: given };
  for (const value of [given, ...equivalents(given)]) {
    const result = definition.schema().safeParse(value);
    if (result.success) return { value: result.data };
  }
  return given === null ? { value: definition.default } : undefined;
}

/** Lua and Lisp cannot tell an empty list from an empty table, and older switches were plain booleans. */
function equivalents(value: unknown): unknown[] {
  if (typeof value === "boolean") return [value ? "always" : "never"];
  if (typeof value !== "object" || value === null || Object.keys(value).length > 0) return [];
  return [Array.isArray(value) ? {} : []];
}

function excerpt(value: unknown): string {
  const json = JSON.stringify(value);
  return json.length > 60 ? `${json.slice(0, 57)}...` : json;
}

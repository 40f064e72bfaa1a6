import type { PathStyle } from "../../names";

export type Granularity = "crate" | "module" | "item" | "one";

/** The `imports.*` settings. */
export interface ImportConfig extends Required<PathStyle> {
  readonly granularity: Granularity | "preserve";
  /** Uses `granularity` even where the existing imports have another. */
  readonly enforce: boolean;
  readonly group: boolean;
  readonly mergeGlobs: boolean;
}

/** From the settings, by their full names. */
export function importConfig(settings: Readonly<Record<string, unknown>>): ImportConfig {
  return {
    granularity: settings["imports.granularity.group"],
    enforce: settings["imports.granularity.enforce"],
    group: settings["imports.group.enable"],
    mergeGlobs: settings["imports.merge.glob"],
    prefix: settings["imports.prefix"],
    preferNoStd: settings["imports.preferNoStd"],
    preferPrelude: settings["imports.preferPrelude"],
    prefixExternPrelude: settings["imports.prefixExternPrelude"],
  } as ImportConfig;
}

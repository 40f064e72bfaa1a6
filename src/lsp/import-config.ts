import type { ImportConfig } from "../ide/imports";
import type { Settings } from "../workspace/settings";

export function importConfig(settings: Settings): ImportConfig {
  return {
    granularity: settings["imports.granularity.group"],
    enforce: settings["imports.granularity.enforce"],
    group: settings["imports.group.enable"],
    mergeGlobs: settings["imports.merge.glob"],
    prefix: settings["imports.prefix"],
    preferNoStd: settings["imports.preferNoStd"],
    preferPrelude: settings["imports.preferPrelude"],
    prefixExternPrelude: settings["imports.prefixExternPrelude"],
  };
}

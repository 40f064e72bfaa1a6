/** From the `completion.*` settings to what the analysis takes. */
import type { CompletionConfig, CustomSnippet } from "../../ide/completion";
import type { Settings } from "../../workspace/settings";
import { importConfig } from "../../ide/imports/config";

const listOf = (value: string | readonly string[] | undefined): readonly string[] => [value ?? []].flat();

function customSnippets(settings: Settings): CustomSnippet[] {
  return Object.entries(settings["completion.snippets.custom"]).flatMap(([name, written]) => {
    const { scope = "expr", description = name } = written;
    const common = { scope, description, body: listOf(written.body).join("\n"), requires: listOf(written.requires) };
    return [
      ...listOf(written.prefix).map((trigger) => ({ ...common, trigger, isPostfix: false })),
      ...listOf(written.postfix).map((trigger) => ({ ...common, trigger, isPostfix: true })),
    ];
  });
}

export function completionConfig(
  settings: Settings,
  client: Pick<CompletionConfig, "snippets" | "lazyImports">,
): CompletionConfig {
  return {
    ...client,
    callable: settings["completion.callable.snippets"],
    semicolonAfterUnit: settings["completion.addSemicolonToUnit"],
    autoAwait: settings["completion.autoAwait.enable"],
    autoIter: settings["completion.autoIter.enable"],
    autoSelf: settings["completion.autoself.enable"],
    autoImport: settings["completion.autoimport.enable"],
    neverImported: settings["completion.autoimport.exclude"].map((rule) =>
      typeof rule === "string" ? { path: rule, type: "always" } : rule,
    ),
    excludedTraits: settings["completion.excludeTraits"],
    fullSignatures: settings["completion.fullFunctionSignatures.enable"],
    hideDeprecated: settings["completion.hideDeprecated"],
    privateEditable: settings["completion.privateEditable.enable"],
    postfix: settings["completion.postfix.enable"],
    customSnippets: customSnippets(settings),
    limit: settings["completion.limit"],
    imports: importConfig(settings),
  };
}

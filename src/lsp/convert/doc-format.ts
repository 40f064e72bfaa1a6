/** Documentation in the form that the client can show. */
import type * as lsp from "vscode-languageserver";
import type { DocFormat } from "../../ide/describe";
import type { Context } from "../context";

/** `offered` is the client's list of formats for one feature. */
export function docFormat({ settings }: Context, offered: readonly string[] | undefined): DocFormat {
  if (!Array.isArray(offered) || !offered.includes("markdown")) return "plaintext";
  return settings["hover.links.enable"] ? "markdown" : "markdownWithoutLinks";
}

export function markup(format: DocFormat, value: string): lsp.MarkupContent {
  return { kind: format === "plaintext" ? "plaintext" : "markdown", value };
}

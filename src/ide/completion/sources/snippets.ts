/** Abbreviations: the built-in ones and those of `completion.snippets.custom`. */
import { findPath } from "../../../names";
import { importPath } from "../../imports";
import type { CustomSnippet } from "../model";
import { Nearness } from "../display/relevance";
import type { Request } from "../request";

const builtIn = (
  scope: CustomSnippet["scope"],
  trigger: string,
  description: string,
  ...lines: string[]
): CustomSnippet => ({
  scope,
  trigger,
  description,
  body: lines.join("\n"),
  isPostfix: false,
  requires: [],
});

const TEST_FUNCTION = ["#[test]", "fn ${1:feature}() {", "    $0", "}"];

const BUILT_IN: readonly CustomSnippet[] = [
  builtIn("expr", "pd", "Print a value for debugging", 'eprintln!("$0 = {:?}", $0);'),
  builtIn("expr", "ppd", "Pretty-print a value for debugging", 'eprintln!("$0 = {:#?}", $0);'),
  builtIn("item", "tfn", "Test function", ...TEST_FUNCTION),
  builtIn(
    "item",
    "tmod",
    "Test module",
    "#[cfg(test)]",
    "mod tests {",
    "    use super::*;",
    "",
    ...TEST_FUNCTION.map((line) => `    ${line}`),
    "}",
  ),
  builtIn("item", "macro_rules", "Macro definition", "macro_rules! $1 {", "    ($2) => {", "        $0", "    };", "}"),
];

/** The imports that a snippet needs here; undefined if something that it requires does not exist. */
export function importsFor(request: Request, { requires }: CustomSnippet): string[] | undefined {
  const { db, scope, config } = request;
  const imports: string[] = [];
  for (const required of requires) {
    const def = request.itemsAt(required).at(0);
    if (def === undefined) return undefined;
    if (findPath(db, def, scope.module)?.includes("::") === false) continue;
    const path = importPath(db, def, scope.module, config.imports);
    if (path === undefined) return undefined;
    imports.push(path);
  }
  return imports;
}

export function addSnippets(request: Request, scope: CustomSnippet["scope"]): void {
  for (const snippet of [...request.config.customSnippets, ...BUILT_IN]) {
    const imports = snippet.scope === scope && !snippet.isPostfix ? importsFor(request, snippet) : undefined;
    if (!imports) continue;
    const { trigger: label, body, description: detail } = snippet;
    request.add({
      label,
      kind: "snippet",
      filter: label,
      snippet: body,
      detail,
      imports: imports.length > 0 ? imports : undefined,
      score: Nearness.snippet,
    });
  }
}

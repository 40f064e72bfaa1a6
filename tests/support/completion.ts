/** Completes at a fixture's `$0`. Settings are given by their dotted names. */
import { applyEdits } from "../../src/base/text";
import { completions } from "../../src/ide/completion";
import { completionConfig } from "../../src/lsp/convert/completion-config";
import { defaultSettings } from "../../src/workspace/settings";
import { loadFixture } from "./fixture";

export function complete(source, { snippets = true, trigger = undefined, ...settings } = {}) {
  const fixture = typeof source === "string" ? loadFixture(source) : source;
  const config = completionConfig({ ...defaultSettings, ...settings }, { snippets, lazyImports: false });
  const found = completions(fixture.db, fixture.position, config, trigger);
  const items = found?.items ?? [];
  const item = (label) => {
    const match = items.find((each) => each.label === label);
    if (!match) throw new Error(`\`${label}\` is not among: ${items.map((each) => each.label).join(", ")}`);
    return match;
  };
  return {
    fixture,
    config,
    items,
    item,
    incomplete: found?.incomplete,
    /** The best first. */
    labels: items.map(({ label }) => label),
    ofKind: (...kinds) => items.filter(({ kind }) => kinds.includes(kind)).map(({ label }) => label),
    /** The file once the item is accepted, with its tab stops. */
    accept(label) {
      const { text, start = found.range.start, edits = [] } = item(label);
      return applyEdits(fixture.text(), [...edits, { start, end: found.range.end, text }]).trimEnd();
    },
  };
}

import { expect } from "vitest";
import { applyEdits } from "../../src/base/text";
import { listAssists, resolveAssist } from "../../src/refactor/assists";
import { defaultSettings } from "../../src/workspace/settings";
import { loadFixture, parseFixture } from "./fixture";

/** Each file's text after a change. Tab stops stay in it, as `$0` or `${0:text}`. */
export function textsAfter(fixture, { files, operations = [] }) {
  const texts = new Map(fixture.files.map((file) => [file, fixture.text(file)]));
  for (const { file, edits } of files) {
    const shown = edits.map((edit) =>
      edit.isSnippet ? { ...edit, text: edit.text.replace(/\\([\\$}])/g, "$1") } : edit,
    );
    texts.set(file, applyEdits(texts.get(file), shown));
  }
  for (const operation of operations) {
    if (operation.kind === "create") texts.set(operation.file, operation.text);
    for (const [file, text] of operation.kind === "move" ? [...texts] : []) {
      if (file !== operation.from && !file.startsWith(`${operation.from}/`)) continue;
      texts.delete(file);
      texts.set(operation.to + file.slice(operation.from.length), text);
    }
  }
  return texts;
}

/** `after` is a fixture too: the one file, or with headers the files that matter. */
export function expectChange(fixture, outcome, after) {
  expect(outcome.refusal).toBeUndefined();
  const texts = textsAfter(fixture, outcome.change);
  const { files } = parseFixture(after.replaceAll("$0", "$§"));
  for (const { path, text } of files) {
    expect(texts.get(after.includes("//- /") ? path : fixture.file)?.trimEnd()).toBe(
      text.replaceAll("$§", () => "$0").trimEnd(),
    );
  }
}

export function attempt(id, before, { label = undefined, settings = {}, ...fixtureOptions }) {
  const fixture = loadFixture(before, fixtureOptions);
  const options = { settings: { ...defaultSettings, ...settings }, fileOperations: true };
  const actions = listAssists(fixture.db, fixture.range, options, [""]);
  const action = actions.find((each) => each.id === id && (label === undefined || each.label === label));
  return { fixture, outcome: action && resolveAssist(fixture.db, fixture.range, options, action) };
}

export function checkAssist(id, before, after, options = {}) {
  const { fixture, outcome } = attempt(id, before, options);
  expect(outcome, `${id} is not offered`).toBeDefined();
  expectChange(fixture, outcome, after);
}

export function checkNotOffered(id, before, options = {}) {
  expect(attempt(id, before, options).outcome).toBeUndefined();
}

/** It is offered, and then refused for a reason that matches. */
export function checkRefused(id, before, reason, options = {}) {
  expect(attempt(id, before, options).outcome?.refusal).toMatch(reason);
}

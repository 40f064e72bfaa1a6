// In these fixtures `//: A | B` gives the types of the variables that its line binds, and `//! kind` the errors there.
import { expect } from "vitest";
import { CrateSurvey } from "../../src/ide/stats/crate-survey";
import { bodyWithMap, nameOf, scopeOf } from "../../src/names";
import { nearestWrittenSpan } from "../../src/semantics";
import { displayType, hasUnknown, inferBody } from "../../src/types";
import { loadFixture } from "../support/fixture";

export function bodiesOf(fixture) {
  const survey = new CrateSurvey(fixture.db, fixture.crate());
  survey.resolveItems();
  survey.lowerBodies();
  return survey.bodies;
}

export function functionNamed(fixture, name) {
  return bodiesOf(fixture).find((def) => nameOf(fixture.db, def) === name);
}

/** The code must have no finding but those it marks, and unless it marks some, no expression of unknown type. */
export function checkTypes(source, { unknowns = source.includes("//!"), ...display } = {}) {
  const fixture = loadFixture(source);
  const { db } = fixture;
  const text = fixture.text();
  const lines = text.split("\n");
  const lineOf = (range) => text.slice(0, nearestWrittenSpan(db, range).start).split("\n").length - 1;
  const types = lines.map(() => []);
  const errors = lines.map(() => []);
  for (const def of bodiesOf(fixture)) {
    const { body, map } = bodyWithMap(db, def);
    const result = inferBody(db, def);
    body.bindings.forEach(({ patterns }, binding) => {
      const shown = displayType(db, result.bindingTypes[binding], { scope: scopeOf(db, def), ...display });
      types[lineOf(map.pats[patterns[0]])].push(shown);
    });
    for (const { kind, at } of result.errors) {
      errors[lineOf("expr" in at ? map.exprs[at.expr] : map.pats[at.pat])].push(kind);
    }
    result.exprTypes.forEach((ty, expr) => {
      const isAbsentBody = expr === body.root && body.exprs[expr].kind === "missing";
      if (!unknowns && !isAbsentBody && hasUnknown(ty)) errors[lineOf(map.exprs[expr])].push("unknown");
    });
  }
  const actual = lines.map((line, at) => {
    const code = line.replace(/ \/\/[:!] .*/, "");
    const typeNote = line.includes(" //: ") ? ` //: ${types[at].join(" | ")}` : "";
    return code + typeNote + (errors[at].length > 0 ? ` //! ${errors[at].join(" ")}` : "");
  });
  expect(actual.join("\n")).toBe(text);
}

import { expect, test } from "vitest";
import { type FlowFinding, flowFindings } from "../../src/flow";
import { loadFixture, rust } from "../support/fixture";
import { bodiesOf, commentedLines, program, written } from "./support";

function labelOf(finding: FlowFinding): string {
  if (finding.kind === "needsMut") return { reassign: "E0384", assign: "E0594", borrow: "E0596" }[finding.how];
  if (finding.kind === "readOnly") return { assign: "E0594", borrow: "E0596" }[finding.how];
  if ("missing" in finding)
    return `${finding.kind === "missingArms" ? "E0004" : "E0005"} ${finding.missing.join("; ")}`;
  const labels = {
    useAfterMove: "E0382",
    moveOutOfReference: "E0507",
    needsUnsafe: "E0133",
    unusedMut: "unused_mut",
    unusedVariable: "unused_variables",
  };
  return labels[finding.kind];
}

/** Each line that has a finding, with the finding in place of its comment. */
function reported(source: string): string[] {
  const fixture = loadFixture(source);
  return bodiesOf(fixture).flatMap((def) =>
    flowFindings(fixture.db, def).map(
      (finding) => `${written(fixture, def, finding.at).line.split(" //")[0]} // ${labelOf(finding)}`,
    ),
  );
}

test.each(["moves", "variables", "matches", "unsafety"])("%s.rs gets the findings in its comments", (name) => {
  expect(reported(program(name)).sort()).toEqual(commentedLines(program(name)));
});

test("nothing is said where a type, a name or a macro is unknown", () => {
  const source = rust`
struct Token;
fn method(mut a: Token, b: Missing) { b.change(&a); a.vanished(); }
fn diverges(a: Token, c: bool) { if c { drop(a); exit(); } drop(a); }
fn by_macro(mut a: u8) { unknown!(a); }
fn pattern(o: Option<u8>) { match o { Some(_) => {} Nothing::Here => {} } }
fn mismatched(o: Option<u8>) { match o { Some(_) => {} true => {} } }
fn payload(r: Result<u8, Missing>) { match r { Ok(_) => {} } }`;
  expect(reported(source)).toEqual([]);
});

test("a type whose derive failed may be Copy", () => {
  expect(reported("#[derive(Unknown)] struct Id; fn f(a: Option<Id>, r: &Id) { drop(a); drop(a); drop(*r); }")).toEqual(
    [],
  );
});

test("another crate's non_exhaustive enum needs a wildcard, and its private fields are never empty", () => {
  const source = rust`
//- /main.rs crate:main deps:dep
fn open(e: dep::Open) { match e { dep::Open::A => {} } }
fn private(o: Option<dep::Sealed>) { match o { None => {} } }
//- /dep.rs crate:dep
#[non_exhaustive] pub enum Open { A }
enum Never {}
pub struct Sealed(Never);`;
  expect(reported(source).map((line) => line.split("// ")[1])).toEqual(["E0004 _", "E0004 Some(_)"]);
});

test("a match that is too much work to check gets no finding", () => {
  const width = 18;
  const row = (at: number, value: boolean) =>
    Array.from({ length: width }, (_, i) => (i === at ? value : i === width - 1 ? "0" : "_"));
  const arms = Array.from({ length: width - 1 }, (_, at) =>
    [true, false].map((value) => `(${row(at, value).join()}) => {}`),
  );
  const finish = `(${"_,".repeat(width - 1)} 1..) => {}`;
  expect(
    reported(`fn wide(t: (${"bool,".repeat(width - 1)} u8)) { match t { ${arms.flat().join(" ")} ${finish} } }`),
  ).toEqual([]);
});

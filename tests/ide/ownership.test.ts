import { describe, expect, test } from "vitest";
import { hover } from "../../src/ide/hover";
import { highlights } from "../../src/ide/references/highlights";
import { ownershipRanges } from "../../src/ide/runtime/ownership-ranges";
import { loadFixture } from "../support/fixture";

const ITEMS = `struct Pair { a: String, b: String } struct Guard<'a>(&'a u8); impl Drop for Guard<'_> { fn drop(&mut self) {} } \
static LIMIT: u8 = 1; fn take<T>(_: T) {} fn idle() {} fn label() -> &'static str { "" } \
macro_rules! swapped { ($a:expr, $b:expr) => {{ $b; $a; }} }`;

/** The body starts on line 2. */
const load = (body, signature = "fn f(c: bool, mut list: Vec<u8>, mut pair: Pair)") =>
  loadFixture(`${ITEMS} ${signature} {\n${body}\n}`);

describe("a hover says what a variable borrows", () => {
  const notes = (fixture) =>
    fixture.cursors.map(({ file, offset }) => {
      const { text } = hover(fixture.db, { file, start: offset, end: offset }, { format: "markdown", actions: {} });
      return (text.match(/Borrows.*/g) ?? []).join("; ");
    });

  test.each([
    ["let $0r = &mut list;\nr.push(1);\nidle();", "Borrows `list` mutably, from line 2 until line 3"],
    ["let r = &mut pair;\nlet $0a = &r.a;\ntake(a);", "Borrows `pair` mutably, from line 2 until line 4"],
    ["let $0a = &pair.a;\nlet b = a;\ntake(b);", "Borrows `pair.a`, from line 2 until line 4"],
    ["let it = list.iter();\nidle();\ntake($0it);\nidle();", "Borrows `list`, from line 2 until line 4"],
    ["let n = 1;\nlet $0g = Guard(&n);\nidle();", "Borrows `n`, from line 3 until line 5"],
    ["for $0x in &list {\ntake(x);\n}\nidle();", "Borrows `list`, from line 2 until line 4"],
    ["let Pair { ref $0a, .. } = pair;", "Borrows `pair.a`, on line 2"],
    ["let $0add = || list.push(1);\ntake(add);", "Borrows `list` mutably, from line 2 until line 3"],
    ["list.iter().map(|$0x| *x);", "Borrows `list`, on line 2"],
    ["let $0r = &String::new();\ntake(r);", "Borrows a temporary value, from line 2 until line 3"],
    ["let all = [&pair.a];\nlet $0r = all.iter();\ntake(r);", "Borrows `all`, from line 3 until line 4"],
    [
      "let mut r = &pair.a;\nlet $0s = r;\ntake(s);\nr = &pair.b;\ntake(r);",
      "Borrows `pair.a`, from line 2 until line 4",
    ],
    ["let $0r = &list;\nlist.push(1);\ntake(r);", "Borrows `list`, from line 2 until line 4"],
    ['let $0r = if c { "" } else { pair.a.as_str() };', "Borrows `pair.a`, on line 2; Borrows static data"],
    ["let $0r = &LIMIT;", "Borrows the static `LIMIT`"],
    ["let $0r = &[1, 2];", "Borrows static data"],
    ["let $0r = label();", "Borrows static data"],
    [
      "let $0all = (&c, &list, &pair.a, &pair.b);",
      "Borrows `c`, on line 2; Borrows `list`, on line 2; Borrows `pair.a`, on line 2; Borrows more besides",
    ],
  ])("%s", (body, expected) => expect(notes(load(body))).toEqual([expected]));

  test("what comes from the caller", () => {
    const body = "let $0x = named;\nlet $0y = $0elided;\nlet $0a = &mut pair.a;\na";
    const signature = "fn f<'a, 'p>(named: &'a u8, elided: &u8, pair: &'p mut Pair) -> &'p mut String";
    expect(notes(load(body, signature))).toEqual([
      "Borrows from the caller, for `'a`",
      "Borrows from the parameter `elided`",
      "",
      "Borrows `pair.a` mutably, from line 4 until after the function returns",
    ]);
  });

  test.each([
    "let $0r = &list; unknown(r);",
    "let $0r: Option<&u8> = None;",
    "let p = &c as *const bool; let $0r = unsafe { &*p };",
    "let $0read = |n: &u8| *n; read(&list[0]);",
  ])("nothing for %s", (body) => expect(notes(load(body))).toEqual([""]));

  test("a variable whose type has no lifetime costs no work on regions", () => {
    const readsSignatures = (body) => {
      const fixture = load(body);
      const runs = fixture.db.recordExecutions(() => notes(fixture));
      return runs.filter(({ query }) => query === "regionSignature").length > 0;
    };
    expect([readsSignatures("let $0n = 1; take(&n);"), readsSignatures("let $0r = &c; take(r);")]).toEqual([
      false,
      true,
    ]);
  });

  test("a library's body is looked at only if it is small", () => {
    const inLibrary = (calls) =>
      notes(loadFixture(`//- /lib.rs crate:lib library\nfn f(n: u8) { let $0r = &n; ${"f(1);".repeat(calls)} }`));
    expect([inLibrary(1), inLibrary(200)]).toEqual([["Borrows `n`, on line 1"], [""]]);
  });
});

/** The body, with each range between « and ». */
function marked(fixture, ranges) {
  const text = ranges.reduceRight(
    (rest, { start, end }) => `${rest.slice(0, start)}«${rest.slice(start, end)}»${rest.slice(end)}`,
    fixture.text(),
  );
  return text.slice(text.indexOf("\n") + 1).replace(/\n}\s*$/, "");
}

const unmarked = (body) => body.replace(/[«»]/g, "");

describe("a highlight on `&` marks where the borrow is in force", () => {
  test.each([
    "let r = «$0&mut list; idle(); r.push(1);» idle();",
    "let r = «&mut$0 list; r.push(1);» idle();",
    "let r = «$0&list; if c» { idle(); } else «{ let n = r.len();» idle(); }",
    "let r = «$0&list; while c { take(r); idle(); }» idle();",
    "let mut r = «$0&pair.a; take(r);» idle(); r = &pair.b; take(r);",
    "match «$0&list.first()» { None => idle(), «Some(n) => take(n)», }",
    'let r = «$0&c; println!("{r} {}", r);» idle();',
    "take(vec![«$0&c]);» idle();",
    "let r = «$0&c; swapped!(take(r), idle()»); idle();",
    "let r = «$0&c; let show = || { idle(); take(r) }; show();» idle();",
    "take(|| { let r = «$0&c; take(r);» idle(); });",
    "let r; { let p = &pair; r = «$0&p.a; } take(r);» idle();",
    "{ let n = 1; let g = Guard(«$0&n); idle(); }» idle();",
    "take($0&c); unknown();",
    "take(c $0& c);",
  ])("%s", (body) => {
    const fixture = load(unmarked(body));
    expect(marked(fixture, highlights(fixture.db, fixture.position, { borrows: true }))).toBe(body.replace("$0", ""));
  });

  test("unless that is turned off", () => {
    const { db, position } = load("take($0&c);");
    expect(highlights(db, position, { borrows: false })).toEqual([]);
  });
});

describe("the ranges of a variable", () => {
  test.each([
    ["live", "idle(); «let $0n = 1; idle(); take(n»); idle();"],
    ["live", "«let $0n = 1; let r = &n; take(r);» idle();"],
    ["live", "{ «let $0s = String::new(); if c { return; } idle(); }» idle();"],
    ["live", "«let mut $0s = String::new(); take(s»); idle(); «s = String::new(); take(s»);"],
    ["live", "let $0n; idle(); «n = 1; take(n»);"],
    ["live", "match Some(String::new()) { «Some($0s) if s.is_empty() => take(s»), _ => idle() }"],
    ["live", "take(async { «let $0s = String::new(); idle(); }»);"],
    ["borrowed", "let a = «&$0pair.a; take(a);» idle(); «pair.b.len();» pair.a.push('a');"],
    ["borrowed", '«println!("{$0c}");» idle(); let show = «|| take(c); show();» idle();'],
    ["mutablyBorrowed", "$0list.len(); «list.push(1);» for x in «&mut list { *x = 1; }» idle();"],
    ["moved", "{ let $0s = String::new(); if c { take(«s); return;» } idle(); }"],
    ["moved", "{ let $0s = String::new(); if c { take(«s); }» else { idle(); } «idle(); }» idle();"],
    ["moved", "{ let mut $0s = String::new(); take(«s); idle();» s = String::new(); idle(); }"],
    ["moved", "{ let $0s = String::new(); let keep = move || s.len(); «idle(); }»"],
    ["moved", "{ let $0p = pair; let Pair { «a, .. } = p; idle(); }»"],
    ["moved", "let $0n = 1; take(n); take(n);"],
  ])("%s: %s", (state, body) => {
    const fixture = load(unmarked(body));
    expect(marked(fixture, ownershipRanges(fixture.db, fixture.position)[state])).toBe(body.replace("$0", ""));
  });

  test.each(["$0idle();", "take($0list); unknown();"])("there are none for %s", (body) => {
    const { db, position } = load(body);
    expect(ownershipRanges(db, position)).toBeUndefined();
  });
});

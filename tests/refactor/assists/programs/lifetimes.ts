import { attempt, textsAfter } from "../../../support/assists";

const ITEMS = `
  use std::cell::Cell;
  struct Name<'a>(&'a str);
  struct Writer<'a, 'b>(&'a mut Name<'b>);
  impl Writer<'_, '_> { fn step(&mut self) -> &mut Self { self } }
  fn forever(name: &mut Name<'static>) {}
  trait Show { fn show(&mut self) {} }
  impl Show for &u8 {}
  impl Show for u8 {}`;

/** The file after Extract into function; undefined if that is not offered. */
export function extracted(code: string): string | undefined {
  const { fixture, outcome } = attempt("extract_function", `${ITEMS}\n${code}`, {});
  if (outcome && "refusal" in outcome) throw new Error(outcome.refusal);
  return outcome && textsAfter(fixture, outcome.change).get(fixture.file).replace("$0", "");
}

/** A title, a selection, and the signature that extracting it gives; none if that is not offered. */
export const SIGNATURES: [string, string, string | undefined][] = [
  [
    "two invariant lifetimes in one input",
    "fn f(w: &mut Writer) { $0w.step()$0.step(); }",
    "<'a, 'b, 'c>(w: &'a mut Writer<'b, 'c>) -> &'a mut Writer<'b, 'c>",
  ],
  [
    "an input that has to be 'static",
    `fn f() { let mut n = Name(""); $0forever(&mut n);$0 }`,
    "(n: &mut Name<'static>)",
  ],
  [
    "a lifetime that later code decides",
    `fn f(s: &str) { let last = $0Cell::new("")$0; last.set(s); }`,
    "<'a>() -> Cell<&'a str>",
  ],
  [
    "each part of a result has its own lifetime",
    "fn f(a: &u8, b: &u8) { let pair = $0(b, Some(a), &1u8)$0; }",
    "<'a, 'b>(a: &'a u8, b: &'b u8) -> (&'b u8, Option<&'a u8>, &'static u8)",
  ],
  [
    "one of two inputs",
    "fn f(a: &u8, b: &u8) { let c = $0if *a > 1 { a } else { b }$0; }",
    "<'a>(a: &'a u8, b: &'a u8) -> &'a u8",
  ],
  [
    "a reference from inside a borrowed value",
    "fn f(s: &str) { let names = [Name(s)]; let first = $0names[0].0.trim()$0; drop(names); drop(first); }",
    "<'a>(names: &[Name<'a>; 1]) -> &'a str",
  ],
  ["a copy that the result points into", "fn f(n: u8) { $0let r = &n;$0 drop(r); }", "(n: &u8) -> &u8"],
  [
    "a slice that is advanced",
    "fn f(mut rest: &mut [u8]) { $0rest = &mut rest[1..];$0 rest[0] = 1; }",
    "(mut rest: &mut [u8]) -> &mut [u8]",
  ],
  ["no borrow of a generic type", "fn f<T>(t: &T) -> Option<&T> { $0None$0 }", "<'a, T>() -> Option<&'a T>"],
  [
    "a reborrow is shorter than the impl's lifetime",
    "impl<'a> Name<'a> { fn f(n: &'a mut u8) -> &'a u8 { $0*n += 1; let _: Option<Self> = None;$0 n } }",
    "(n: &mut u8)",
  ],
  [
    "an impl's lifetime without a name",
    "impl Name<'_> { fn f(&self) -> usize { $0let s = self.0.trim();$0 s.len() } }",
    "(&self) -> &str",
  ],
  [
    "an object that borrows",
    "fn f(n: &u8) { $0let b: Box<dyn Show> = Box::new(n);$0 drop(b); }",
    "(n: &u8) -> Box<dyn Show + '_>",
  ],
  [
    "an object that does not",
    "fn f<'a>(n: &'a u8) { $0let b: Box<dyn Show> = Box::new(*n);$0 drop(b); }",
    "<'a>(n: &'a u8) -> Box<dyn Show>",
  ],
  [
    "an object behind a reference",
    "fn f(b: &mut Box<dyn Show>) { $0let s: &mut dyn Show = &mut **b;$0 s.show(); }",
    "<'a>(b: &'a mut Box<dyn Show>) -> &'a mut dyn Show",
  ],
  [
    "an opaque type that borrows",
    "fn g(n: &u8) -> impl Show + '_ { n } fn f(n: &u8) { $0let mut s = g(n);$0 s.show(); }",
    "(n: &u8) -> impl Show + '_",
  ],
  [
    "in a closure",
    "fn f(a: &str) { let mut all = Vec::new(); let mut add = |n: usize| { $0all.push(&a[n..]);$0 }; add(1); }",
    "<'a>(a: &'a str, all: &mut Vec<&'a str>, n: usize)",
  ],
  [
    "through a closure",
    "fn f(a: &str, b: &str) { let c = $0Some(b.len()).map(|n| &a[n..])$0; }",
    "<'a>(a: &'a str, b: &str) -> Option<&'a str>",
  ],
  [
    "in an error",
    "fn g(s: &str) -> Result<u8, Name> { Ok(1) } fn f(s: &str) -> Result<(), Name> { $0let n = g(s)?;$0 drop(n); Ok(()) }",
    "(s: &str) -> Result<u8, Name<'_>>",
  ],
  [
    "in a break",
    "fn f(a: &str, b: &str) { let c = loop { $0if b.is_empty() { break a; }$0 }; }",
    "<'a>(a: &'a str, b: &str) -> ControlFlow<&'a str>",
  ],
  ["not a borrow of a temporary", "fn f() { $0let r = &String::new();$0 drop(r); }", undefined],
  ["not a stored borrow of a variable", "fn f() { let mut r = &0; $0let n = 1; r = &n; drop(r);$0 }", undefined],
];

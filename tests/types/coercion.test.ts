import { expect, test } from "vitest";
import { bodyOf } from "../../src/names";
import { inferBody } from "../../src/types";
import { loadFixture, rust } from "../support/fixture";
import { checkTypes, functionNamed } from "./check";

test("references, pointers and unsizing", () => {
  checkTypes(rust`
    use std::{pin::Pin, rc::Rc};
    trait Base {} trait Derived: Base {}
    impl Base for u8 {} impl Derived for u8 {}
    struct Tail<T: ?Sized>(u8, T);
    fn main(text: &mut Rc<String>, sendable: Box<dyn Derived + Send>) {
      let _: &str = text;
      let _: *const u8 = &mut 1;
      let _: &[u8] = &[1, 2];
      let _: Rc<dyn Derived> = Rc::new(1);
      let _: Pin<Box<dyn Base>> = Box::pin(1u8);
      let _: Box<dyn Base> = sendable;
      let _: &Tail<[u8]> = &Tail(1, [2, 3]);
      let _: Option<Box<dyn Base>> = Some(Box::new(1u8));
      let _: Vec<Box<dyn Base>> = vec![Box::new(1u8), Box::new(2u8)];
      let _: (&[u8], u8) = (&[1], 2);
      let _: &mut u8 = &1; //! mismatch
    }`);
});

test("branches meet in one type", () => {
  checkTypes(rust`
    fn one(_: u8) {} fn two(_: u8) {}
    fn main(flag: bool, owned: String, mut n: u8) {
      let a = if flag { one } else { two }; //: fn(u8)
      let b = [one, |_| {}]; //: [fn(u8); 2]
      let c = if flag { &owned } else { "text" }; //: &str
      let d = match flag { true => &mut n, false => &0 }; //: &u8
      let e: unsafe fn(u8) = one;
    }`);
});

test("closures take their signature from bounds, pointers and trait objects", () => {
  checkTypes(rust`
    trait Handler<A>: Fn(A) -> bool {}
    impl<A, F: Fn(A) -> bool> Handler<A> for F {}
    fn apply<T, R>(_: impl FnOnce(T) -> R, _: T) -> R { loop {} }
    fn handle(_: impl Handler<String>) {}
    async fn later(run: impl AsyncFn(u8) -> char) { let got = run(1).await; } //: impl AsyncFn(u8) -> char | char
    fn adder() -> impl Fn(u16) -> u16 { |n| n + 1 } //: u16
    fn main() {
      let length = apply(|text| text.len(), "abc"); //: &str | usize
      handle(|text| text.is_empty()); //: String
      let _: fn(u8) -> u8 = |n| n; //: u8
      let _: Box<dyn FnMut(char)> = Box::new(|c| {}); //: char
      later(async |n| 'x'); //: u8
    }`);
});

test("a closure's kind follows from what it does to its captures", () => {
  checkTypes(rust`
    fn main(mut count: u8, text: String, pair: (String, u8), mut list: Vec<u8>, shared: &Vec<u8>) {
      let reads = || text.len() + shared[0] as usize; //: impl Fn() -> usize
      let mut writes = || count += 1; //: impl FnMut()
      let pushes = || list.push(1); //: impl FnMut()
      let calls = || writes(); //: impl FnMut()
      let copies = move || pair.1; //: impl Fn() -> u8
      let moves = || drop(text); //: impl FnOnce()
    }`);
});

test("adjustments are recorded, and become mutable where the place is", () => {
  const fixture = loadFixture(rust`
    struct Row { cells: Vec<u8> }
    fn main(rows: &mut Vec<Row>) { rows[0].cells.sort(); }`);
  const def = functionNamed(fixture, "main");
  const { exprs } = bodyOf(fixture.db, def);
  const steps = [...inferBody(fixture.db, def).adjustments].map(([expr, list]) => [
    exprs[expr].kind,
    list.map((step) => [step.kind, step.overloaded ?? (step.mutable && "mut")].filter(Boolean).join(" ")),
  ]);
  expect(Object.fromEntries(steps)).toEqual({
    local: ["deref", "borrow mut"],
    field: ["deref mutable", "borrow mut"],
  });
});

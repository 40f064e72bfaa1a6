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

test("a struct unsizes through a last field of associated type", () => {
  checkTypes(rust`
    use std::rc::Rc;
    trait Backing { type Cells<T>: ?Sized; }
    struct Fixed<const N: usize>; struct Any;
    impl<const N: usize> Backing for Fixed<N> { type Cells<T> = [T; N]; }
    impl Backing for Any { type Cells<T> = [T]; }
    struct Ring<T, B: Backing> { head: u8, cells: B::Cells<T> }
    struct Named<B: Backing>(char, Ring<u8, B>);
    struct Twice<B: Backing>(Box<B>, B::Cells<u8>);
    struct Endless<T: ?Sized>(Endless<T>);
    fn main(ring: &mut Ring<u8, Fixed<2>>, named: Rc<Named<Fixed<2>>>, raw: *mut Named<Fixed<2>>) {
      let view: &Ring<_, Any> = ring; //: &Ring<u8, Any>
      let _: Rc<Named<Any>> = named;
      let _: *const Named<Any> = raw;
      let _: &Ring<u8, Fixed<3>> = ring; //! mismatch
      let _: &Ring<i8, Any> = ring; //! mismatch
    }
    fn twice(it: &Twice<Fixed<2>>) -> &Twice<Any> { it } //! mismatch
    fn endless(it: &Endless<[u8; 1]>) -> &Endless<[u8]> { it } //! mismatch
    trait ByValue { fn kind(&self) -> u8 { 0 } } impl<T> ByValue for T {}
    impl<B: Backing> core::ops::Deref for Named<B> { type Target = Ring<u8, B>; fn deref(&self) -> &Ring<u8, B> { &self.1 } }
    trait Loose { fn kind(&self) -> char { ' ' } } impl Loose for Ring<u8, Any> {}
    fn sized(fixed: &Ring<u8, Fixed<2>>, any: &Ring<u8, Any>) {
      let (a, b) = (fixed.kind(), any.kind()); //: u8 | char
    }`);
});

test("a cast to a pointer decides only what nothing else does", () => {
  checkTypes(rust`
    fn any<T>() -> T { loop {} }
    fn main() {
      let mut empty = []; //: [u16; 0]
      &mut empty as *mut u16;
      let numbers = [0; 2]; //: [i32; 2]
      &numbers as *const i32;
      let later = any(); //: [u8; 4]
      &later as *const u8;
      let _: [u8; 4] = later;
      let pointer = &[1u32, 2] as *const _; //: *const [u32; 2]
      pointer as *const u8;
    }`);
});

test("an array's first element is what the parts of later ones are coerced to", () => {
  checkTypes(rust`
    fn f(owned: &String) {
      let rows = [(1u8, "one"), (2, owned)]; //: [(u8, &str); 2]
    }`);
});

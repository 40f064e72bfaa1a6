import { test } from "vitest";
import { rust } from "../support/fixture";
import { checkTypes } from "./check";

test("iterator chains", () => {
  checkTypes(
    rust`
    fn main(words: Vec<String>) {
      let lengths = words.iter().map(|word| word.len()); //: &String | impl Iterator<Item = usize>
      let pairs: Vec<_> = lengths.enumerate().filter(|(at, _)| *at > 0).collect(); //: &usize | Vec<(usize, usize)>
    }`,
    { hint: true },
  );
});

test("where clauses, supertraits and associated type bounds", () => {
  checkTypes(rust`
    trait Source { type Out: Iterator<Item = u8>; fn open(&self) -> Self::Out; }
    trait Named: Source { fn first(&self) { let a = self.open().next(); } } //: &Self | Option<u8>
    fn f<T: Named, I>(t: T, i: I, j: impl Iterator<Item: Into<u32>>) where I: IntoIterator<Item = T::Out> {
      let out = t.open(); //: <T as Source>::Out
      let nested = i.into_iter().next().unwrap().next(); //: Option<u8>
      for x in j { let y = x.into(); } //: <impl Iterator as Iterator>::Item | u32
    }`);
});

test("generic associated types and impl Trait in traits", () => {
  checkTypes(rust`
    trait Family { type Of<T>; fn wrap<T>(t: T) -> Self::Of<T>; fn all(&self) -> impl Iterator<Item = char>; async fn get(&self) -> u8; }
    struct Opt;
    impl Family for Opt {
      type Of<T> = Option<T>;
      fn wrap<T>(t: T) -> Option<T> { Some(t) }
      fn all(&self) -> impl Iterator<Item = char> { "".chars() }
      async fn get(&self) -> u8 { 1 }
    }
    async fn f<F: Family>(family: F) {
      let (a, b) = (Opt::wrap(1u8), F::wrap('x')); //: Option<u8> | <F as Family>::Of<char>
      let (c, d) = (family.all().next(), family.get().await); //: Option<char> | u8
    }`);
});

test("one impl decides a variable, and several wait for more", () => {
  checkTypes(rust`
    trait Only<T> { fn only(&self) -> T; }
    trait Many<T> { type Out; fn many(&self, _: T) -> Self::Out; }
    impl Only<char> for () { fn only(&self) -> char { 'x' } }
    impl Many<u8> for () { type Out = bool; fn many(&self, _: u8) -> bool { true } }
    impl Many<char> for () { type Out = f32; fn many(&self, _: char) -> f32 { 0.0 } }
    fn main() {
      let a = ().only(); //: char
      let b = ().many(1); //: bool
      let late = Default::default(); //: char
      let c = ().many(late); //: f32
      let _: char = late;
    }`);
});

test("method lookup goes by receiver step, inherent before trait, and skips what is private", () => {
  checkTypes(rust`
    use std::{ops::Deref, pin::Pin, rc::Rc};
    mod m { pub struct S; impl S { fn hidden(&self) -> u8 { 0 } pub fn both(&self) -> u8 { 0 } pub fn by_ref(&self) -> u8 { 0 } } }
    trait T: Sized { fn hidden(&self) -> char { 'x' } fn both(&self) -> char { 'x' } fn by_ref(self) -> char { 'x' } }
    impl T for m::S {}
    struct Node; impl Node { fn shared(self: Rc<Self>) -> u8 { 0 } fn pinned(self: Pin<&mut Self>) -> u16 { 0 } }
    struct W<X>(X); impl W<u8> { fn get(&self) -> u8 { 0 } } impl W<char> { fn get(&self) -> bool { true } }
    fn main(node: Rc<Node>, pin: Pin<&mut Node>) {
      let (a, b, c) = (m::S.hidden(), m::S.both(), m::S.by_ref()); //: char | u8 | char
      let (d, e, f) = (node.clone(), node.shared(), pin.pinned()); //: Rc<Node> | u8 | u16
      let (g, h) = (W('x').get(), (&Node).clone()); //: bool | &Node
      let (i, j) = (<m::S as T>::both(&m::S), [1u8].len()); //: char | usize
    }`);
});

test("arrays iterate by value from the 2021 edition on", () => {
  const body = "fn main() { let x = [1u8].into_iter().next(); }";
  checkTypes(`//- /main.rs edition:2018\n${body} //: Option<&u8>`);
  checkTypes(`//- /main.rs edition:2021\n${body} //: Option<u8>`);
});

test("auto traits, negative impls and Sized choose between methods", () => {
  checkTypes(rust`
    struct List(Option<Box<List>>); struct Raw(*const u8); struct Probe<T: ?Sized>(Box<T>);
    impl<T: Send> Probe<T> { fn is(&self) -> u8 { 0 } }
    trait Otherwise { fn is(&self) -> char { 'n' } }
    impl<T: ?Sized> Otherwise for Probe<T> {}
    fn main(list: Probe<List>, raw: Probe<(u8, Raw)>, text: Probe<str>) {
      let (a, b, c) = (list.is(), raw.is(), text.is()); //: u8 | char | char
    }`);
});

test("trait objects, aliases and impls inside blocks", () => {
  checkTypes(rust`
    trait Bytes = Iterator<Item = u8>;
    trait Shape { fn area(&self) -> f32; }
    impl dyn Shape { fn twice(&self) -> f64 { 0.0 } }
    fn main(shape: Box<dyn Shape + Send>, plain: &dyn Shape, mut bytes: impl Bytes, call: &dyn Fn(u8) -> char) {
      let (a, b, c, d) = (shape.area(), plain.twice(), bytes.next(), call(1)); //: f32 | f64 | Option<u8> | char
      struct Local;
      impl Iterator for Local { type Item = i8; fn next(&mut self) -> Option<i8> { None } }
      for e in Local {} //: i8
    }`);
});

test("cycles and overflow end", () => {
  checkTypes(
    rust`
    trait A: B { type X; } trait B: A {}
    trait Grow { fn grow(&self) {} } impl<T> Grow for T where (T, T): Grow, Vec<T>: Grow {}
    trait Own { fn own(&self) {} } impl<T: Own> Own for T {}
    type Loop = Vec<Loop>;
    struct Round; impl std::ops::Deref for Round { type Target = Round; fn deref(&self) -> &Round { self } }
    const N: usize = N + 1;
    fn f<T: B, U: Iterator<Item = U::Item>>(x: T::X, l: Loop, u: U::Item, n: [u8; N]) {
      let same = x; //: <T as A>::X
      1u8.grow();
      Round.own(); //! unresolvedMethod
    }`,
  );
});

test("an impl in a dependency counts although the goal does not name its crate yet", () => {
  checkTypes(rust`
    //- /main.rs crate:app deps:dates
    fn main(date: dates::Date) {
      let time = std::time::Duration::from(date); //: Duration
      let scaled = std::time::Duration::from_secs(1) % date; //: u8
    }
    //- /dates/lib.rs crate:dates library
    use std::time::Duration;
    #[derive(Clone, Copy)] pub struct Date;
    impl From<Date> for Duration { fn from(_: Date) -> Duration { loop {} } }
    impl std::ops::Rem<Date> for Duration { type Output = u8; fn rem(self, _: Date) -> u8 { 0 } }`);
});

test("impls in the inner blocks of an unnamed constant count everywhere", () => {
  checkTypes(rust`
    //- /main.rs crate:app deps:marks
    use marks::Mark;
    fn main() { let mark = 1u8.mark(); } //: char
    //- /marks/lib.rs crate:marks library
    pub trait Mark { fn mark(&self) -> char { 'm' } }
    macro_rules! implement { ($t:ty) => {{ impl Mark for $t {} }} }
    const _: () = unsafe { implement!(u8); };`);
});

test("a bound that fixes an associated type does not choose among the bounds of its trait", () => {
  checkTypes(rust`
    trait Store<K> { type Cell; fn cell(key: K) -> Self::Cell; }
    fn f<S: Store<u8, Cell = char> + Store<bool>>() {
      let cell = S::cell(true); //: <S as Store<bool>>::Cell
    }`);
});

test("where clauses on associated types and on concrete types guide inference", () => {
  checkTypes(rust`
    trait Convert<T> { type Out; fn convert(self) -> Self::Out; }
    fn pairs<I: IntoIterator>(all: I) where I::IntoIter: Iterator<Item = (u8, char)> {
      for (a, b) in all {} //: u8 | char
    }
    fn concrete<T>() -> <u8 as Convert<T>>::Out where <Vec<u8> as IntoIterator>::Item: Convert<T> {
      1u8.convert()
    }`);
});

test("an impl inside any body or initialiser counts for the whole crate", () => {
  checkTypes(rust`
    struct Gauge; trait Unit { type Raw; fn raw(self) -> Self::Raw { loop {} } }
    macro_rules! measured { ($ty:ty) => { impl Unit for $ty { type Raw = $ty; } } }
    fn in_function() { if true { let _ = || { impl Gauge { fn level() -> u8 { 0 } } }; } }
    impl Gauge { fn in_method() { fn deeper() { impl Unit for u16 { type Raw = i16; } } } }
    trait Host { fn in_default() { /* here */ impl Unit for u32 { type Raw = i32; } } }
    static IN_STATIC: u8 = { impl Unit for u64 { type Raw = i64; } 0 };
    enum InDiscriminant { Only = { impl Unit for char { type Raw = bool; } 0 } }
    fn through_macro() { measured!(f32); }
    fn in_inner_block() { struct Local; { impl Local { fn get() -> i8 { 0 } } } let got = Local::get(); } //: i8
    fn main() {
      let (a, b, c, d) = (Gauge::level(), 1u16.raw(), 1u32.raw(), 1u64.raw()); //: u8 | i16 | i32 | i64
      let (e, f) = ('x'.raw(), 1f32.raw()); //: bool | f32
    }`);
});

test("a library's impls and exported macros inside bodies reach its users", () => {
  checkTypes(rust`
    //- /main.rs crate:app deps:dial
    fn own() { #[macro_export] macro_rules! half { () => { 0.5f32 }; } }
    fn main() {
      let (a, b, c) = (dial::Dial::turn(), dial::notches!(), crate::half!()); //: u8 | u16 | f32
    }
    //- /dial.rs crate:dial library
    pub struct Dial;
    impl Dial {
      fn host() {
        impl Dial { pub fn turn() -> u8 { 0 } }
        { #[macro_export] macro_rules! notches { () => { 12u16 }; } }
      }
    }`);
});

test("a where clause gives an auto trait to a part of a type", () => {
  checkTypes(rust`
    struct Leaf<T>(*const T); struct Branch<T>(Option<Leaf<T>>);
    trait Shared: Send {}
    trait Post: Sized { fn post(self) {} } impl<T: Send> Post for T {}
    fn deep<T>(it: (u8, [Branch<T>; 2])) where Leaf<T>: Send { it.post() }
    fn inherited<T>(it: Branch<T>) where Leaf<T>: Shared { it.post() }
    fn behind_impl<T>(it: (&Branch<T>,)) where Leaf<T>: Sync { it.post() }
    fn other<T, U>(it: Branch<T>) where Leaf<U>: Send { it.post() } //! unresolvedMethod`);
});

test("a type in angle brackets has the associated types that it has without them", () => {
  checkTypes(rust`
    trait Scale { type Step; fn own(&self, step: <Self>::Step) {} } //: &Self | <Self as Scale>::Step
    trait Fine: Scale { fn fine(); }
    impl Scale for u8 { type Step = Option<char>; }
    impl Fine for u8 {
      fn fine() {
        let (a, b) = (<Self>::Step::Some('a'), <<Self>::Step>::None); //: Option<char> | Option<char>
      }
    }
    fn generic<T: Scale<Step = bool>>(step: <T>::Step) {} //: bool`);
});

test("the one IndexMut impl decides the index of a place that is changed", () => {
  checkTypes(rust`
    use core::ops::{Index, IndexMut};
    struct Grid;
    impl Index<u8> for Grid { type Output = u16; fn index(&self, _: u8) -> &u16 { &0 } }
    impl Index<i32> for Grid { type Output = bool; fn index(&self, _: i32) -> &bool { &true } }
    impl IndexMut<u8> for Grid { fn index_mut(&mut self, _: u8) -> &mut u16 { loop {} } }
    fn main(mut grid: Grid) {
      let (a, b, c) = (0, 0, 0); //: u8 | u8 | u8
      grid[a] = 1;
      grid[b] += 1;
      (grid[c], _) = (1, 2);
      let ones = (&mut grid[0]).count_ones(); //: u32
      let ref mut cell = grid[0]; //: &mut u16
      let read = grid[0]; //: bool
    }`);
});

test("a caller who knows the impl sees what it promises beyond the trait's `impl Trait`", () => {
  checkTypes(rust`
    trait Make { fn make<U>(&self, with: U) -> impl Sized; }
    impl<T: Copy> Make for Option<T> { fn make<U>(&self, with: U) -> (T, U) { loop {} } }
    impl Make for u8 { fn make<U>(&self, with: U) -> impl Copy {} }
    impl Make for char { fn make<U>(&self, with: U) -> impl Sized {} }
    fn main(any: impl Make) {
      let (a, b) = (Some(1u8).make('a'), Option::<bool>::make(&None, ())); //: (u8, char) | (bool, ())
      let (c, d, e) = (1u8.make(()), 'a'.make(()), any.make(())); //: impl Copy | impl Sized | impl Sized
    }`);
});

test("a dyn type may repeat what a supertrait says of an associated type", () => {
  checkTypes(rust`
    trait Text: Iterator<Item = char> {}
    trait Open: Iterator {}
    fn same(it: Vec<&dyn Text>) -> Vec<&dyn Text<Item = char>> { it }
    fn other(it: Vec<&dyn Open<Item = u8>>) -> Vec<&dyn Open<Item = char>> { it } //! mismatch`);
});

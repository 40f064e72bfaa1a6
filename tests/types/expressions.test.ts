import { test } from "vitest";
import { rust } from "../support/fixture";
import { checkTypes } from "./check";

test("numbers take their type from later uses, or else fall back", () => {
  checkTypes(rust`
    fn take(_: u8) {}
    fn main() {
      let (a, b, c) = (1, 2, 1.5); //: u8 | i32 | f64
      take(a);
      let shifted = 1u64 << a; //: u64
      let sum = &b + 1; //: i32
      let negative = -3 as i8; //: i8
      let bytes = b"abc"; //: &[u8; 3]
      let width = 4; //: usize
      println!("{b:width$}");
    }`);
});

test("variables are solved by what happens to them afterwards", () => {
  checkTypes(rust`
    fn main() {
      let mut list = Vec::new(); //: Vec<Option<char>>
      let mut item = None; //: Option<char>
      list.push(item);
      item = Some('x');
      let late; //: &str
      late = "text";
      let all = vec![1u8, 2]; //: Vec<u8>
    }`);
});

test("operators go through their traits", () => {
  checkTypes(rust`
    use std::ops::{Add, Index, Mul, Neg};
    struct V;
    impl Add for V { type Output = u8; fn add(self, _: V) -> u8 { 0 } }
    impl Mul<f32> for V { type Output = V; fn mul(self, _: f32) -> V { V } }
    impl Mul<V> for f32 { type Output = bool; fn mul(self, _: V) -> bool { true } }
    impl Neg for V { type Output = char; fn neg(self) -> char { 'v' } }
    impl Index<&str> for V { type Output = [u8]; fn index(&self, _: &str) -> &[u8] { &[] } }
    fn main(text: String, list: Vec<u16>) {
      let (a, b, c, d) = (V + V, V * 2.0, 2.0 * V, -V); //: u8 | V | bool | char
      let found = &V[&text]; //: &[u8]
      let (one, some) = (list[0], &list[1..]); //: u16 | &[u16]
      let joined = String::new() + &text; //: String
    }`);
});

test("loops, labelled blocks and diverging code", () => {
  checkTypes(rust`
    fn stop() -> ! { loop {} }
    fn main(flag: bool) -> u8 {
      let a = loop { if flag { break 1u16 } }; //: u16
      let b = 'done: { if flag { break 'done 'x' } 'y' }; //: char
      let c = if flag { stop() } else { "text" }; //: &str
      let Some(d) = Some(1i64) else { return 0 }; //: i64
      for e in &[1u32] {} //: &u32
      if let Some(f) = Some(a) && f > 1 {} //: u16
      stop();
    }`);
});

test("a diverging value falls back by edition", () => {
  checkTypes(rust`fn main() { let x = return; } //: ()`);
  checkTypes(rust`
    //- /main.rs edition:2024
    fn main() { let x = return; } //: !`);
});

test("the question mark and await", () => {
  checkTypes(rust`
    struct Small; struct Big;
    impl From<Small> for Big { fn from(_: Small) -> Big { Big } }
    async fn fetch() -> Result<u8, Small> { Ok(1) }
    async fn run() -> Result<(), Big> {
      let future = fetch(); //: impl Future<Output = Result<u8, Small>>
      let value = future.await?; //: u8
      let block = async { Some(Some('x')?) }; //: impl Future<Output = Option<char>>
      Err(Small)?;
      Ok(())
    }`);
});

test("default binding modes", () => {
  checkTypes(rust`
    struct P { x: u8, y: (char, bool) }
    const NAME: &str = "n";
    fn main(shared: &Option<P>, unique: &mut P, list: &[u8], text: &&str) {
      if let Some(P { x, y: (a, _) }) = shared {} //: &u8 | &char
      let P { x, y: (.., last) } = unique; //: &mut u8 | &mut bool
      let &mut P { x, ref y } = unique; //: u8 | &(char, bool)
      if let [first, rest @ ..] = list {} //: &u8 | &[u8]
      let [head, tail @ ..] = [1u8, 2, 3]; //: u8 | [u8; 2]
      match list { b"ab" => {} _ => {} }
      match *text { "a" | NAME => {} other => {} } //: &str
      match &5u8 { small @ 1..=4 => {} _ => {} } //: &u8
    }`);
});

test("destructuring assignment", () => {
  checkTypes(rust`
    struct P { x: u8 }
    struct T(char, bool);
    fn main() {
      let (a, b, c, d, e); //: u16 | f32 | u8 | bool | i8
      (a, .., b) = (1u16, (), (), 2f32);
      P { x: c } = P { x: 1 };
      T(_, d) = T('x', true);
      [e, _] = [1i8, 2];
    }`);
});

test("records, variants, aliases and constructors", () => {
  checkTypes(rust`
    enum E<T> { A(T), B { t: T }, C }
    type Bytes = E<u8>;
    struct Call<F>(F);
    impl<T> E<T> { fn make(t: T) -> Self { Self::B { t } } }
    fn main() {
      let (a, b, c) = (E::A('x'), Bytes::B { t: 1 }, E::<bool>::C); //: E<char> | E<u8> | E<bool>
      let make = Bytes::A; //: fn A<u8>(u8) -> E<u8>
      let called = Call(|| 1u64).0(); //: u64
    }`);
});

test("constants in types", () => {
  checkTypes(rust`
    const WIDTH: usize = 2 * 3;
    struct Grid<const N: usize = 4>([u8; N]);
    fn grid<const N: usize>(cells: [u8; N]) -> Grid<N> { let size = N; Grid(cells) } //: [u8; N] | usize
    fn main(plain: Grid) { //: Grid
      let a = [0u8; WIDTH + 1]; //: [u8; 7]
      let b = grid([1, 2]); //: Grid<2>
      let c = grid::<{ WIDTH }>([0; _]); //: Grid<6>
    }`);
});

test("a cast to an inferred type takes it from the context", () => {
  checkTypes(rust`
    fn take(_: *mut u16, _: u64) {}
    fn main(mut x: u8) {
      let pointer = &mut x as *mut _; //: *mut u8
      take(pointer as *mut _, x as _);
      take(&mut [1u16, 2] as *mut _, 0);
      let _: Option<Box<dyn Send>> = Some(x).map(|x| Box::new(x) as Box<_>);
    }`);
});

test("the target of a cast does not reach into branches", () => {
  checkTypes(rust`
    fn main(flag: bool, size: usize) {
      let wide = if flag { size } else { 0 } as u64; //: u64
    }`);
});

test("a statement macro gives the block's value when those after it expand to nothing", () => {
  checkTypes(rust`
    macro_rules! same { ($($t:tt)*) => { $($t)* } }
    macro_rules! first { ($e:expr) => { same! { $e } same! {} } }
    fn main() -> u8 { first! { 1 } }`);
});

test("a function that a macro writes into an extern block is foreign", () => {
  checkTypes(rust`
    macro_rules! declare { ($name:ident) => { fn $name(x: u8); } }
    extern "C" { declare!(raw); }
    static POINTER: unsafe extern "C" fn(u8) = raw;`);
});

test("a macro that ends a block gives its value despite a semicolon in its rule, unless it is braced", () => {
  checkTypes(rust`
    macro_rules! one { () => { 1u8; }; }
    fn main() {
      let (bare, braced) = ({ one!() }, { one! {} }); //: u8 | ()
    }`);
});

test("a rule can match the $crate that another rule wrote", () => {
  checkTypes(rust`
    macro_rules! pick { (@from $crate::Own) => { 1u8 }; (@from $($rest:tt)*) => { 1u16 }; () => { pick!(@from $crate::Own) }; }
    fn main() {
      let (own, other) = (pick!(), pick!(@from crate::Own)); //: u8 | u16
    }`);
});

test("a cast's type may have a qualified path as its first argument", () => {
  checkTypes(rust`
    fn main(none: Option<u8>) {
      let same = none as Option<<u8 as std::ops::Add>::Output>; //: Option<u8>
    }`);
});

test("metavariables of one name from different expansions are different", () => {
  checkTypes(rust`
    macro_rules! define {
      ($dollar:tt [] [$($known:tt)*]) => { macro_rules! tuple { ($($dollar $known:expr),*) => { ($($dollar $known),*) }; } };
      ($dollar:tt [$one:tt $($more:tt)*] [$($known:tt)*]) => { define!($dollar [$($more)*] [$($known)* arg]); };
    }
    define!($ [a b] []);
    fn main() {
      let pair = tuple!(1u8, 'x'); //: (u8, char)
    }`);
});

test("a rule can match a doc comment by its text", () => {
  checkTypes(rust`
    macro_rules! noted { (#[doc = r" Note:"] $value:expr) => { $value }; }
    fn main() {
      let value = noted! { //: u8
        /// Note:
        1u8
      };
    }`);
});

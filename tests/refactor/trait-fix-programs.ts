/**
 * By fix, `[label, program]`. Each `«old→new»` is a change that the fix makes to mend the program's one error.
 * `npm run test:rustc` confirms that the compiler rejects the old text and accepts the new.
 */

export const before = (program) => program.replace(/«([^→]*)→[^»]*»/g, "$1");
export const after = (program) => program.replace(/«[^→]*→([^»]*)»/g, "$1");

const RING = "trait Ring { fn ring(&self); }";
const WAKE = "fn wake(_: impl Ring) {}";
const LOAD = "async fn load() -> u8 { 1 }";
const READ = "fn read() -> Result<u8, char> { Ok(1) }";
const RINGS = "{ fn ring(&self) { todo!() } }";

// prettier-ignore
export const MENDED = {
  derive_missing_trait: [
    ["Derive `Debug` for `Seat`", '/// Docs.\n«→#[derive(Debug)]\n»pub struct Seat(u8); fn f(a: Vec<Seat>) { println!("{a:?}"); }'],
    ["Derive `Clone, Copy` for `Seat`", "#[derive(Debug,«→ Clone, Copy»)] enum Seat { A, B(u8) } fn g(_: impl Copy) {} fn f(a: Seat) { g(a) }"],
    ["Derive `Eq, PartialOrd, Ord` for `Seat`", "#[derive(PartialEq«→, Eq, PartialOrd, Ord»)] struct Seat; fn g<T: Ord>(_: T) {} fn f() { g(Seat) }"],
    ["Derive `PartialEq, Eq, Hash` for `Seat`", "«→#[derive(PartialEq, Eq, Hash)] »struct Seat; fn f(mut a: std::collections::HashSet<Seat>) { a.insert(Seat); }"],
    ["Derive `Clone` for `Seat`", "«→#[derive(Clone)] »struct Seat; fn f(a: Seat) -> Seat { a.clone() }"],
    ["Derive `Clone` for `Seat`", "«→#[derive(Clone)] »struct Seat; fn f(a: &Seat) -> Seat { a.clone() }"],
    ["Derive `Clone` for `Seat`", "«→#[derive(Clone)] »struct Seat; #[derive(Clone)] struct Row(Vec<Seat>);"],
    ["Derive `Default` for `Seat`", "«→#[derive(Default)] »struct Seat(u8); fn f() -> Seat { Seat::default() }"],
    ["Derive `PartialEq` for `List`", "«→#[derive(PartialEq)] »struct List<T>(T, Option<Box<List<T>>>); fn f(a: List<u8>) -> bool { a == a }"],
    ["Derive `PartialEq` for `Seat`", "#[derive(Debug«→, PartialEq»)] struct Seat; fn f() { assert_eq!(Seat, Seat); }"],
    ["Derive `Debug` for `Seat`", 'fn f() { «→#[derive(Debug)] »struct Seat; println!("{:?}", Seat); }'],
  ],
  add_missing_bound: [
    ["Add the bound `T: std::fmt::Display`", 'fn f<T«→: std::fmt::Display»>(a: &T) { println!("{}", a); }'],
    ["Add the bound `T: Ring`", `${RING} ${WAKE} fn f<T>(a: T) where T: Copy«→ + Ring» { wake(a) }`],
    ["Add the bound `T: Ring`", `${RING} ${WAKE} fn f<T, U>(a: T) where U: Copy«→, T: Ring» { wake(a) }`],
    ["Add the bound `T: Ring`", `${RING} fn f<T«→: Ring»>(a: &T) { a.ring() }`],
    ["Add the bound `T: Clone`", "struct Tray<T>(Vec<T>); impl<T«→: Clone»> Tray<T> { fn all(&self) -> Vec<T> { self.0.clone() } }"],
    ["Add the bound `T: Ord`", "struct Sorted<K: Ord>(K); struct Shelf<T«→: Ord» = u8>(Sorted<T>);"],
    ["Add the bound `T: PartialOrd`", "fn f<T«→: PartialOrd»>(a: T, b: T) -> bool { a < b }"],
    ["Add the bound `T: std::ops::Mul<u8, Output = T>`", "fn f<T«→: std::ops::Mul<u8, Output = T>»>(a: T) -> T { a * 2u8 }"],
    ["Add the bound `T: Copy + Send`", "fn g<U: Clone + Copy + Send>(_: U) {} fn f<T«→: Copy + Send»>(a: T) { g(a) }"],
    ["Add the bound `T: Iterator<Item = u8>`", "fn g(_: impl Iterator<Item = u8>) {} fn f<T«→: Iterator<Item = u8>»>(a: T) { g(a) }"],
    ["Add the bound `T: Fn(&str) -> u8`", "fn g(_: impl Fn(&str) -> u8) {} fn f<T«→: Fn(&str) -> u8»>(a: T) { g(a) }"],
    ["Add `Clone` to `impl Ring`", `${RING} fn g(_: &impl Clone) {} fn f(_: impl Copy, a: &«impl Ring→(impl Ring + Clone)») { g(a) }`],
    ["Add the bound `I::Item: Ring`", `${RING} ${WAKE} fn f<I: Iterator>(all: I)«→ where I::Item: Ring» { for a in all { wake(a) } }`],
    ["Add the bound `Self: Sized`", "fn g<T>(_: &T) {} trait Pet { fn f(&self)«→ where Self: Sized» { g(self) } }"],
    ["Make `Ring` a supertrait of `Pet`", `${RING} trait Pet«→: Ring» { fn f(&self) { self.ring() } }`],
    ["Add the bound `Self::Toy: Ring`", `${RING} ${WAKE} trait Pet { type Toy; fn f(a: Self::Toy)«→ where Self::Toy: Ring» { wake(a) } }`],
    ["Remove `?Sized` from `T`", "fn g<T>(_: &T) {} fn f<T«: ?Sized→»>(a: &T) { g(a) }"],
    ["Remove `?Sized` from `T`", "fn g<T>(_: &T) {} fn f<T: «?Sized + →»Send>(a: &T) { g(a) }"],
    ["Remove `?Sized` from `T`", "fn g<T>(_: &T) {} fn f<T>(a: &T) «where T: ?Sized →»{ g(a) }"],
    ["Add the bound `u8: From<E>`", "fn f<E>(a: Result<(), E>) -> Result<(), u8>«→ where u8: From<E>» { a?; Ok(()) }"],
    ["Add the bound `T: Send + 'static`", "fn g<F: Send + 'static>(_: F) {} fn f<T«→: Send + 'static»>(a: T) { g(move || drop(a)) }"],
    ["Add the bound `T: Into<u8>`", "fn f<T«→: Into<u8>»>(a: T) -> u8 { a.into() }"],
    ["Add the bound `T: IntoIterator`", "fn f<T«→: IntoIterator»>(a: T) { for _ in a {} }"],
    ["Add the bound `K: Eq + std::hash::Hash`", "fn f<K«→: Eq + std::hash::Hash»>(a: std::collections::HashMap<K, u8>, key: K) { a.get(&key); }"],
    ["Add the bound `T: Send`", "fn g(_: impl Send) {} fn f<T«→: Send»>(a: T) { g(async move { drop(a) }) }"],
  ],
  implement_missing_trait: [
    ["Implement `Ring` for `Tray<u8>`", `${RING} ${WAKE} struct Tray<T: Copy>(T);«→ impl<T: Copy> Ring for Tray<T> ${RINGS}» fn f(a: Tray<u8>) { wake(a) }`],
    ["Implement `Ring` for `Tray<u8>`", `${RING} ${WAKE} struct Tray<T>(T);«→ impl Ring for Tray<u8> ${RINGS}» impl Ring for Tray<char> ${RINGS} fn f(a: Tray<u8>) { wake(a) }`],
    ["Implement `Ring` for `Vec<u8>`", `${RING}«→ impl Ring for Vec<u8> ${RINGS}» ${WAKE} fn f(a: Vec<u8>) { wake(a) }`],
    ["Implement `Ring` for `Bell`", `${RING} fn f() { struct Bell;«→ impl Ring for Bell ${RINGS}» Bell.ring() }`],
    ["Implement `Alarm` for `Bell`", `${RING} trait Alarm: Ring + Clone {} «→#[derive(Clone)] »struct Bell;«→ impl Alarm for Bell {} impl Ring for Bell ${RINGS}» fn g(_: impl Alarm) {} fn f() { g(Bell) }`],
    ["Implement `Display` for `Bell`", `use std::fmt; struct Bell;«→ impl fmt::Display for Bell { fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result { todo!() } }» fn f() { println!("{}", Bell) }`],
    ["Implement `Add` for `Bell`", "struct Bell;«→ impl std::ops::Add for Bell { type Output = Self; fn add(self, rhs: Self) -> Self::Output { todo!() } }» fn f() -> Bell { Bell + Bell }"],
    ["Implement `Mul<Bell>` for `f64`", "struct Bell;«→ impl std::ops::Mul<Bell> for f64 { type Output = Bell; fn mul(self, rhs: Bell) -> Self::Output { todo!() } }» fn f() -> Bell { 2.0 * Bell }"],
    ["Implement `Eq` for `Bell`", "#[derive(PartialEq«→, Hash»)] struct Bell;«→ impl Eq for Bell {}» fn g(_: impl Eq + std::hash::Hash) {} fn f() { g(Bell) }"],
    ["Implement `From<char>` for `Fault`", `${READ} enum Fault { Late, Key(char) }«→ impl From<char> for Fault { fn from(value: char) -> Self { Self::Key(value) } }» fn f() -> Result<u8, Fault> { Ok(read()?) }`],
    ["Implement `From<Fault>` for `String`", "struct Fault;«→ impl From<Fault> for String { fn from(value: Fault) -> Self { todo!() } }» fn f() -> String { Fault.into() }"],
  ],
  adapt_value: [
    ["Add reference here", `${RING} ${WAKE} impl Ring for &u8 ${RINGS} fn f(a: u8) { wake(«→&»a) }`],
    ["Add reference here", `${RING} ${WAKE} impl Ring for &mut u8 ${RINGS} fn f(mut a: u8) { wake(«→&mut »a) }`],
    ["Dereference here", `${RING} ${WAKE} impl Ring for u8 ${RINGS} fn f(a: &&u8) { wake(«→**»a) }`],
    ["Remove the reference", `${RING} ${WAKE} impl Ring for String ${RINGS} fn f(a: String) { wake(«&→»a) }`],
    ["Make the reference mutable", "fn g(_: &mut u8) {} fn f(mut a: u8) { g(&«→mut »a) }"],
    ["Remove the dereference", "fn g(_: &u8) {} fn f(a: &u8) { g(«*→»a) }"],
    ["Dereference here", "fn f(a: Vec<u8>, at: &usize) -> u8 { a[«→*»at] }"],
    ["Dereference here", "fn f(a: &&Vec<u8>) { for _ in «→*»a {} }"],
    ["Dereference on the left", "fn f(a: &u8) -> bool { «→*»a == 1 }"],
    ["Dereference on the left", "fn f(a: &mut u8) { «→*»a += 1 }"],
    ["Dereference on the left", "fn f(a: &u8) { assert_eq!(«→*»a, 1); }"],
    ["Wrap in Some", "fn f(a: Option<u8>, b: u8) { assert_eq!(a, «b→Some(b)»); }"],
    ["Dereference on the left", "fn f(a: &&u8) -> bool { «→**»a > 1 }"],
    ["Dereference on the left", "fn f(a: &mut u8) { «→*»a = 1 }"],
    ["Add reference here", "fn g(_: &u8) {} fn f() { g(«→&»1) }"],
    ["Add .into() here", "fn f(a: u8) -> Result<(), u32> { Err(a«→.into()») }"],
    ["Add .await here", "async fn g() -> Option<u8> { None } async fn f() { if let Some(_) = g()«→.await» {} }"],
    ["Dereference on the left", "fn f(mut a: Box<u8>) { «→*»a += 1 }"],
    ["Dereference here", "fn f(a: std::rc::Rc<u8>) -> u8 { «→*»a }"],
    ["Dereference on the right", "fn f(a: u8, b: &u8) -> bool { a == «→*»b }"],
    ["Dereference here", "#[derive(PartialEq)] struct Seat; fn f(a: Seat, b: &Seat) -> bool { a == «→*»b }"],
    ["Add .await on the right", `${LOAD} async fn f() -> u8 { 1 + load()«→.await» }`],
    ["Add `?` on the left", `${READ} fn f() -> Result<u8, char> { Ok(read()«→?» + 1) }`],
    ["Add .await here", `${LOAD} async fn f() -> u8 { load()«→.await» }`],
    ["Add .await here", `${LOAD} fn f() { drop(async { println!("{}", load()«→.await») }) }`],
    ["Add .await here", "async fn g() -> (u8,) { (1,) } async fn f() -> u8 { g()«→.await».0 }"],
    ["Add .await here", "async fn g() -> Option<u8> { None } async fn f() -> Option<u8> { Some(g()«→.await»?) }"],
    ["Add .await? here", "async fn g() -> Option<String> { None } async fn f() -> Option<usize> { Some(g()«→.await?».len()) }"],
    ["Add `?` here", `${READ} fn f() -> Result<(), char> { let _a: u8 = read()«→?»; Ok(()) }`],
    ["Remove `?`", "fn f(a: u8) -> Option<u8> { Some(a«?→») }"],
    ["Remove `?`", `${READ} fn f() -> Result<u8, char> { read()«?→» }`],
    ["Remove .await", "async fn f(a: u8) -> u8 { a«.await→» }"],
    ["Add .into() here", "fn f(a: u8) -> u32 { «a + 1→(a + 1).into()» }"],
  ],
  change_return_type_for_try: [
    ["Change the return type to `Result<(), char>`", `${READ} fn f()«→ -> Result<(), char>» { if read()? == 0 { return«→ Ok(())»; } drop(1)«→; Ok(())» } fn g() { f()«→.unwrap()»; }`],
    ["Change the return type to `Result<(), char>`", `${READ} fn f()«→ -> Result<(), char>» { read()?; f()«→?; Ok(())» } fn g() -> Result<u8, char> { f()«→?»; read() }`],
    ["Change the return type to `Option<u8>`", "fn f(a: Option<u8>) -> «u8→Option<u8>» { if a? == 0 { return «1→Some(1)»; } «2→Some(2)» }"],
    ["Change the return type to `Result<(), char>`", `${READ} fn main()«→ -> Result<(), char>» { loop { read()?; } }`],
    ["Change the return type to `Result<u8>`", "type Result<T> = std::result::Result<T, char>; async fn f(a: Result<u8>) -> «u8→Result<u8>» { «a?→Ok(a?)» }"],
    ["Change the return type to `Result<(), Box<dyn std::error::Error>>`", "fn f(a: Result<u8, String>, b: Result<u8, std::fmt::Error>)«→ -> Result<(), Box<dyn std::error::Error>>» { a?; b?;«→ Ok(())» }"],
  ],
  convert_before_try: [
    ["Add .ok_or(..) before `?`", "fn f(a: Option<u8>) -> Result<u8, ()> { Ok(a«→.ok_or(())»?) }"],
    ["Add .ok_or(..) before `?`", 'fn f(a: Option<u8>) -> Result<u8, String> { Ok(a«→.ok_or("a value is missing")»?) }'],
    ["Add .ok_or_else(..) before `?`", "struct Fault; fn f(a: Option<u8>) -> Result<u8, Fault> { Ok(a«→.ok_or_else(|| -> Fault { todo!() })»?) }"],
    ["Add .ok() before `?`", `${READ} fn f() { let _g = || -> Option<u8> { Some(read()«→.ok()»?) }; }`],
  ],
  // Where a `_` is selected, the test types `u8` over it.
  annotate_type: [
    ["Add the type annotation `: Vec<_>`", "fn f() { let _a«→: Vec<u8>» = Vec::new(); }"],
    ["Add the type annotation `: Vec<_>`", "fn f(all: Vec<u8>) { let _a«→: Vec<u8>» = all.into_iter().collect(); }"],
    ["Add the type annotation `: u32`", "fn f(all: &[u32]) { let _a«→: u32» = all.iter().sum(); }"],
    ["Add the type annotation `: (bool, Option<_>)`", "fn f() { let (_a, _b)«→: (bool, Option<u8>)» = (true, None); }"],
    ["Add the type annotation `: _`", "fn f() { let _g = |_a«→: u8»| (); }"],
    ["Add the type arguments `::<_>`", 'fn f() { let _ = "1".parse«→::<u8>»().is_ok(); }'],
    ["Add the type arguments `::<bool, _>`", "fn g<A, B>(_: A) {} fn f() { g«→::<bool, u8>»(true); }"],
    ["Add the type arguments `::<_>`", "fn f() { Vec«→::<u8>»::new(); }"],
    ["Name the type whose impl is meant", "trait Make { fn make(); } impl Make for u8 { fn make() {} } fn f() { «Make→<u8 as Make>»::make(); }"],
  ],
};

/** By fix, `[why it would not mend the error, program]`. */
// prettier-ignore
export const NOT_OFFERED = {
  derive_missing_trait: [
    ["a field lacks the trait", "struct Seat(f32); fn g(_: impl Eq) {} fn f(a: Seat) { g(a) }"],
    ["the type has a destructor", "struct Seat; impl Drop for Seat { fn drop(&mut self) {} } fn g(_: impl Copy) {} fn f() { g(Seat) }"],
    ["no variant is the default", "enum Seat { A } fn g<T: Default>() {} fn f() { g::<Seat>() }"],
    ["the type is a library's", "fn g(_: impl Copy) {} fn f(a: String) { g(a) }"],
    ["a derive would overlap", "struct Tray<T>(T); impl Clone for Tray<u8> { fn clone(&self) -> Self { Tray(0) } } fn g(_: impl Clone) {} fn f() { g(Tray('a')) }"],
  ],
  add_missing_bound: [
    ["the method would be stricter than the trait's", "trait Pet { fn f<T>(a: T); } fn g(_: impl Copy) {} impl Pet for u8 { fn f<T>(a: T) { g(a) } }"],
    ["`Drop` would be stricter than its type", "struct Tray<T>(T); fn g(_: &impl Copy) {} impl<T> Drop for Tray<T> { fn drop(&mut self) { g(&self.0) } }"],
  ],
  implement_missing_trait: [
    ["the orphan rule forbids it", 'fn f(a: Vec<u8>) { println!("{}", a) }'],
    ["the orphan rule forbids a supertrait", "trait Shown: std::fmt::Display {} fn g(_: impl Shown) {} fn f(a: Vec<u8>) { g(a) }"],
    ["the trait is sealed", "//- /main.rs crate:main deps:a\nstruct Cat; fn g(_: impl a::Pet) {} fn f() { g(Cat) }\n//- /a/lib.rs crate:a\nmod b { pub trait Seal {} } pub trait Pet: b::Seal {}"],
    ["the trait is unsafe", "struct Cat(*const u8); fn g(_: impl Send) {} fn f(a: Cat) { g(a) }"],
  ],
  adapt_value: [
    ["nothing may be awaited here", `${LOAD} async fn f() { let _g = || -> u8 { load() }; }`],
    ["the error does not convert", `${READ} fn f() -> Result<(), bool> { let _a: u8 = read(); Ok(()) }`],
    ["the value cannot be moved out", `${RING} ${WAKE} impl Ring for String ${RINGS} fn f(a: &String) { wake(a) }`],
    ["another argument has the same type", `${RING} impl Ring for &u8 ${RINGS} fn g<T: Ring>(_: T, _: T) {} fn f(a: u8) { g(a, a) }`],
    ["the value is named in a format string", `${LOAD} async fn f() { let a = load(); println!("{a}") }`],
    ["a reference would only hide it", "struct Seat; fn g(_: impl Clone) {} fn f() { g(Seat) }"],
    ["an `Rc` cannot be changed through", "fn f(mut a: std::rc::Rc<u8>) { a += 1 }"],
    ["there is no conversion", "fn f(a: u32) -> u8 { a }"],
  ],
  change_return_type_for_try: [
    ["the trait fixes the signature", `${READ} ${RING} impl Ring for u8 { fn ring(&self) { read()?; } }`],
    ["`main` cannot return an `Option`", "fn main() { Some(1)?; }"],
    ["the `?` leaves a closure", `${READ} fn f() { let _g = || -> u8 { read()? }; }`],
  ],
};

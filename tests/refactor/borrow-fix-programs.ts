/** The fixes for borrow, move and lifetime errors, in the notation of `trait-fix-programs.ts`. */

const EAT = "fn eat(_: String) {}";
const SPAWN = "fn spawn(_: impl FnOnce() + 'static) {}";
const KEEP = "fn keep<T: 'static>(_: T) {}";
const USER = "struct User { name: String, nick: Option<String>, tags: Vec<u8> }";
const CLOCK = "struct Clock(u8);";
const WORD = "struct Word<'w>(&'w str);";
const MAKE = "fn make() -> String { String::new() }";
const NEXT = "fn next(n: &mut u8) -> String { *n += 1; String::new() } fn second(_: String, b: &str) -> &str { b }";
const OLD = "//- /main.rs crate:main edition:2021\n";
const NEW = "//- /main.rs crate:main edition:2024\n";

const MOVE = "Add `move`";
const BIND = "Bind the temporary with `let`";
const SELF = "Change `&self` to `&mut self`";
const REF = "Bind by reference";
const NAME = "Name the lifetime `'a`";

// prettier-ignore
export const MENDED = {
  add_move: [
    [MOVE, `${SPAWN} fn f(a: String) { spawn(«→move »|| { a.len(); }); }`],
    [MOVE, "fn f(a: u8) -> impl std::future::Future<Output = u8> { async «→move »{ a + 1 } }"],
    [MOVE, "fn f() -> u8 { let g; { let a = 1; g = «→move »|| a + 1; } g() }"],
    [MOVE, "fn f() -> impl FnMut() -> u8 { let mut n = 0; «→move »|| { n += 1; n } }"],
    [MOVE, "fn f(a: u8) -> Vec<Box<dyn Fn() -> u8>> { vec![Box::new(«→move »|| a)] }"],
    [MOVE, "fn f(a: u8) -> Box<dyn Fn(u8) -> Box<dyn Fn() -> u8>> { Box::new(move |_| Box::new(«→move »|| a)) }"],
  ],
  clone_moved_value: [
    ["Clone `a`", `${EAT} fn f(a: String) { eat(a«→.clone()»); eat(a); }`],
    ["Clone `a`", `${EAT} fn f(a: String) { loop { eat(a«→.clone()»); } }`],
    ["Clone `a`", "struct Tag { a: String } fn f(a: String) -> (Tag, String) { (Tag { a«→: a.clone()» }, a) }"],
    ["Clone `a`", "fn f(a: String) -> (Vec<String>, String) { (vec![a«→.clone()»], a) }"],
    ["Clone `a.name`", `${USER} fn f(a: &User) -> String { a.name«→.clone()» }`],
    ["Clone `*a`", "fn f(a: &String) -> String { «*a→a.clone()» }"],
    ["Clone `*a`", "fn f(a: std::rc::Rc<String>) -> String { «*a→(*a).clone()» }"],
    ["Clone `a[0]`", "fn f(a: Vec<String>) -> String { a[0]«→.clone()» }"],
    ["Clone `a[0]`", "fn f(a: &[String]) -> String { a[0]«→.clone()» }"],
    ["Clone `a.0`", "struct Log(String); impl Drop for Log { fn drop(&mut self) {} } fn f(a: Log) -> String { a.0«→.clone()» }"],
    ["Clone `a`", `${EAT} fn each(_: impl Fn()) {} fn f(a: String) { each(move || eat(a«→.clone()»)) }`],
    ["Clone `a`", `${EAT} fn f(a: String) -> usize { let b = &a; eat(a«→.clone()»); b.len() }`],
    ["Clone `a`", `${EAT} fn f(a: Option<String>) -> Option<String> { if let Some(b) = a«→.clone()» { eat(b) } a }`],
    ["Clone `a`", `${EAT} ${SPAWN} fn f(a: String) { spawn(«→{ let a = a.clone(); »move || eat(a)«→ }»); eat(a); }`],
    ["Clone `a.nick`", `${USER} fn f(a: &User) -> String { a.nick«→.clone()».unwrap() }`],
  ],
  borrow_moved_value: [
    ["Borrow `a`", "fn f(a: Vec<String>) -> usize { for b in «→&»a { b.len(); } a.len() }"],
    ["Borrow `a.tags`", `${USER} fn f(a: &User) { for _ in «→&»a.tags {} }`],
    ["Borrow `a.name`", `${USER} fn f(a: &User) -> usize { let b = «→&»a.name; b.len() }`],
    ["Borrow `a.nick`", `${USER} fn f(a: &User) -> usize { match «→&»a.nick { Some(b) => b.len(), None => 0 } }`],
    ["Borrow `a`", "fn f(a: Option<String>) -> Option<String> { if let Some(b) = «→&»a { b.len(); } a }"],
    ["Borrow `*a`", "fn f(a: &Option<String>) -> usize { match «*→»a { Some(b) => b.len(), None => 0 } }"],
    ["Borrow `a[0]`", "fn f(a: Vec<String>) -> usize { let b = «→&»a[0]; b.len() }"],
    ["Borrow `a`", "fn show(_: impl std::fmt::Display) {} fn f(a: String) { show(«→&»a); show(a); }"],
    ["Borrow `a.nick` with `as_ref()`", `${USER} fn f(a: &User) -> usize { a.nick«→.as_ref()».unwrap().len() }`],
    ["Borrow `a.nick` mutably with `as_mut()`", `${USER} fn f(a: &mut User) { a.nick«→.as_mut()».unwrap().push('a') }`],
    ["Borrow `a.tags` mutably", `${USER} fn f(a: &mut User) { let mut b = «→&mut »a.tags; b.push(1); }`],
    [REF, "fn f(a: &(String, u8)) -> u8 { let («→ref »b, n) = *a; b.len(); n }"],
    [REF, `${NEW}fn f(a: &(String, u8)) { let («→ref »b, mut n) = *a; b.len(); n = 1; }`],
    [REF, "fn f(a: &Vec<String>) { for «&→»b in a { b.len(); } }"],
    [REF, "fn f(&(«→ref »a, _): &(String, u8)) -> usize { a.len() }"],
  ],
  make_reference_mutable: [
    ["Make `a` a `&mut` reference", "fn f(a: &«→mut »Vec<u8>) { a.push(1) }"],
    ["Make `a` a `&mut` reference", "fn f<'a>(a: &'a «→mut »u8) { *a = 1 } fn g(«→mut »n: u8) { f(&«→mut »n) }"],
    ["Make `a` a `&mut` reference", `${CLOCK} impl Clock { fn read(&self, a: &«→mut »u8) { *a = self.0 } } fn g(c: Clock, mut n: u8) { c.read(&«→mut »n); Clock::read(&c, &«→mut »n) }`],
    ["Make `b` a `&mut` reference", "fn f(«→mut »a: u8) { let b: &«→mut »u8 = &«→mut »a; *b = 1; }"],
    ["Make `b` a `&mut` reference", "fn f(mut a: Vec<u8>) { for b in &«→mut »a { *b += 1; } }"],
    ["Make `b` a `&mut` reference", "fn f(mut a: Option<u8>) { if let Some(ref «→mut »b) = a { *b = 1; } }"],
    ["Make `a` a `&mut` reference", "fn f(a: &«→mut »Vec<u8>) { for b in a { *b += 1; } }"],
  ],
  make_self_mutable: [
    [SELF, `${CLOCK} impl Clock { fn tick(&«→mut »self) { self.0 += 1 } } fn f(«→mut »a: Clock, b: &mut Clock) { a.tick(); a.tick(); b.tick() }`],
    [SELF, `${USER} impl User { fn tag<'a>(&'a «→mut »self) { self.tags.push(1) } }`],
    [SELF, `${USER} impl User { fn bump(&«→mut »self) { for tag in &«→mut »self.tags { *tag += 1 } } }`],
    [SELF, `${CLOCK} impl Clock { fn tick(self: &«→mut »Self) { self.0 = 1 } }`],
  ],
  bind_temporary: [
    [BIND, `${MAKE} fn f() -> usize { «→let binding = make(); »let a = «make()→binding».as_str(); a.len() }`],
    [BIND, 'fn f(n: u8) -> usize { «→let binding = format!("{n}"); »let a = «format!("{n}")→binding».as_str(); a.len() }'],
    [BIND, `${MAKE} fn f(binding: u8) -> usize { let mut a = Vec::new(); «→let binding1 = make(); »a.push(«make()→binding1».as_str()); a.len() }`],
    [BIND, "fn pass(a: &mut Vec<u8>) -> &mut Vec<u8> { a } fn f() { «→let mut binding = Vec::new(); »let a = pass(&mut «Vec::new()→binding»); a.push(1); }"],
    [BIND, `${MAKE} fn f() -> usize { «→let binding = make() + "a"; »let a = «(make() + "a")→binding».as_str(); a.len() }`],
    [BIND, `${MAKE} fn f() -> usize { «→let binding = make(); »let a = vec![«make()→binding».as_str()]; a.len() }`],
  ],
  add_missing_lifetime: [
    ["Borrow the result from `a` and `b`", "fn f«→<'a>»(a: &«→'a »str, b: &«→'a »str, c: bool) -> &«→'a »str { if c { a } else { b } }"],
    ["Borrow the result from `b`", "fn f<«→'a, »T>(a: &T, b: &«→'a »mut T) -> Option<&«→'a »mut T> { Some(b) }"],
    ["Borrow the result from `a`", "fn f«→<'a>»(a: &[&«→'a »str]) -> &«→'a »str { a[0] }"],
    ["Borrow the result from `a`", "fn f<'x>(a: &'x str, b: &str) -> &«→'x »str { a }"],
    ["Borrow the result from `a`", `${WORD} fn f«→<'a>»(a: &«→'a »str, b: &str) -> Word«→<'a>» { Word(a) }`],
    ["Borrow the result from `a`", `${WORD} fn f«→<'a>»(a: Word«→<'a>», b: &str) -> &«→'a »str { a.0 }`],
    ["Make the result `'static`", 'fn f() -> &«→\'static »str { "a" }'],
    ["Add the lifetime parameter `'a`", "struct Pair«→<'a>» { a: &«→'a »str, b: Vec<&«→'a »u8>, c: fn(&u8) -> &u8 } impl Pair«→<'_>» { fn n(&self) {} }"],
    ["Add the lifetime parameter `'a`", `${WORD} enum Token<«→'a, »T> { Word(Word«→<'a>»), Other(T) } impl<T> Token<«→'_, »T> {}`],
    ["Add the lifetime parameter `'a`", "type Text«→<'a>» = &«→'a »str;"],
    ["Use the lifetime `'p`", "struct Pair<'p>(&'p str, &«→'p »str);"],
    ["Add `<'_>`", `${WORD} impl Word«→<'_>» {}`],
    ["Add `<'_>`", "struct Two<'a, 'b, T>(&'a T, &'b T); trait Ring {} impl Ring for Two<«→'_, '_, »u8> {}"],
    ["Add `<'_>`", `${WORD} async fn f(a: Word«→<'_>») {}`],
  ],
  declare_lifetime: [
    ["Declare `'a` on `f`", "fn f<«→'a, »T>(a: &'a T) -> &'a T { a }"],
    ["Declare `'b` on `Pair`", "struct Pair<'a«→, 'b»>(&'a u8, &'b u8);"],
    ["Declare `'a` on the impl", `${WORD} impl«→<'a>» Word<'a> { fn text(&self) -> &'a str { self.0 } }`],
    ["Declare `'a` on `same`", `${CLOCK} impl Clock { fn same«→<'a>»(a: &'a u8) -> &'a u8 { a } }`],
  ],
  name_lifetime: [
    [NAME, "fn f<'a>(a: &'a str, b: &«→'a »str, c: bool) -> &'a str { if c { a } else { b } }"],
    [NAME, `${CLOCK} impl Clock { fn f«→<'a>»(&self, a: &«→'a »str) -> &«→'a »str { a } }`],
    [NAME, `${CLOCK} impl Clock { fn f«→<'a>»(&«→'a »self, a: &«→'a »u8, c: bool) -> &u8 { if c { a } else { &self.0 } } }`],
    [NAME, `${CLOCK} impl Clock { fn f<'a>(&self, a: &'a str) -> &«→'a »str { a } }`],
    [NAME, `${WORD} fn f«→<'a>»(a: &mut Word«→<'a>», b: &«→'a »str) { a.0 = b }`],
    [NAME, `${WORD} impl«→<'a>» Word<«'_→'a»> { fn set(&mut self, a: &«→'a »str) { self.0 = a } }`],
    ["Name the lifetime `'w`", `${WORD} impl<'w> Word<'w> { fn set(&mut self, a: &«→'w »str) { self.0 = a } }`],
    ["Name the lifetime `'static`", `${KEEP} fn f(a: &«→'static »str) { keep(a) }`],
  ],
  add_outlives_bound: [
    ["Add the bound `T: 'static`", `${KEEP} fn f<T«→: 'static»>(a: T) { keep(a) }`],
    ["Add the bound `T: 'static, U: 'static`", `${KEEP} fn f<T«→: 'static», U«→: 'static»>(a: (T, U)) { keep(a) }`],
    ["Add the bound `impl FnOnce(): 'static`", `${SPAWN} fn f(a: impl FnOnce()«→ + 'static») { spawn(a) }`],
    ["Add the bound `T: 'a`", "fn f<'a, T>(a: T) -> Box<dyn Send + 'a> where T: Send«→ + 'a» { Box::new(a) }"],
    ["Add the bound `T: 'a`", "fn f<«→'a, »T: Send«→ + 'a»>(a: T, b: &«→'a »u8) -> Box<dyn Send + '_> { Box::new(a) }"],
    ["Add the bound `T: 'static`", `${KEEP} struct Tray<T>(T); impl<T> Tray<T> { fn f(self)«→ where T: 'static» { keep(self.0) } }`],
    ["Add the bound `<I as Iterator>::Item: 'static`", `${KEEP} fn f<I: Iterator>(a: I::Item)«→ where <I as Iterator>::Item: 'static» { keep(a) }`],
    ["Add the bound `'b: 'a`", "fn f<'a, 'b«→: 'a»>(a: &'a u8, b: &'b u8) -> &'a u8 { b }"],
    ["Add the bound `T: 'static`", "struct Shelf<T«→: 'static»>(&'static T);"],
  ],
  let_result_borrow: [
    ["Add `+ '_` to the result", `${OLD}fn f(a: &u8) -> impl Copy«→ + '_» { a }`],
    ["Add `+ use<'_, T>` to the result", `${OLD}fn f<T: Copy>(a: &u8, b: T) -> impl Copy«→ + use<'_, T>» { (a, b) }`],
    ["Add `+ use<'a>` to the result", `${OLD}fn f«→<'a>»(a: &«→'a »u8, b: &u8) -> impl Copy«→ + use<'a>» { a }`],
    ["Add `'a` to `use<..>`", "fn f<'a, T>(a: &'a T) -> impl Copy + use<«→'a, »T> { a }"],
    ["Add `+ '_` to the result", `${CLOCK} impl Clock { fn f(&self, a: &u8) -> Box<dyn Fn() -> u8«→ + '_»> { Box::new(move || self.0) } }`],
    ["Add `+ 'a` to the result", "fn f<'a>(a: &'a u8) -> Option<Box<dyn Send«→ + 'a»>> { Some(Box::new(a)) }"],
  ],
  return_owned_value: [
    ["Return an owned `String`", `${MAKE} fn f(a: &str) -> «&str→String» { if a.len() > 1 { return a«→.to_string()»; } let b = make(); «&b→b» }`],
    ["Return an owned `String`", `${MAKE} fn f«<'a>→»() -> «&'a str→String» { make()«.as_str()→» }`],
    ["Return an owned `String`", 'fn f(n: u8) -> «&str→String» { match n { 0 => "none"«→.to_string()», 1 => panic!(), _ => «&→»format!("{n}") } }'],
    ["Return an owned `String`", `${USER} fn f(a: User) -> «&'static str→String» { «&a.name→a.name.clone()» }`],
    ["Return an owned `Vec<u8>`", "fn f() -> «&[u8]→Vec<u8>» { let a = vec![1]; «&a[..]→a» }"],
    ["Return an owned `Vec<u8>`", "fn f() -> «&'static [u8]→Vec<u8>» { let a = [1, 2]; «&a→a.to_vec()» }"],
    ["Return an owned `Clock`", `${CLOCK} fn f(n: u8) -> «&→»Clock { «&→»Clock(n) }`],
    ["Return an owned `String`", `${MAKE} fn f(a: &u8) -> Option<«&str→String»> { let b = make(); if *a > 1 { Some(«&→»b) } else { None } }`],
  ],
};

/** By fix, `[reason, program]`. The last error is one that the fix is for. */
// prettier-ignore
export const NOT_OFFERED = {
  add_move: [
    ["the variable is used afterwards", `${EAT} ${SPAWN} fn f(a: String) { spawn(|| { a.len(); }); eat(a); }`],
    ["it would change a copy", `${SPAWN} fn f(mut n: u8) -> u8 { spawn(|| n += 1); n }`],
  ],
  clone_moved_value: [
    ["the type is not `Clone`", `${CLOCK} fn f(a: Clock) -> [Clock; 2] { [a, a] }`],
    ["only the reference would be cloned", `${CLOCK} fn eat<T>(_: T) {} fn f(a: &Clock) { eat(*a) }`],
    ["another branch moves it too", `${EAT} fn f(a: String, c: bool) { if c { eat(a) } else { eat(a) } eat(a) }`],
    ["it is mutably borrowed", `${EAT} fn f(mut a: String) { let b = &mut a; eat(a); b.push('a'); }`],
    ["the field is packed", "#[repr(packed)] struct Tight(u8, String); fn f(a: &Tight) -> String { a.1 }"],
    ["the conflict is no move", "fn f(mut a: String) { let b = &a; a.push('a'); b.len(); }"],
  ],
  borrow_moved_value: [
    ["the callee wants the value", `${EAT} fn f(a: String) { eat(a); eat(a); }`],
    ["the loop consumes the items", `${EAT} fn f(a: Vec<String>) { for b in a { eat(b) } a.len(); }`],
    ["the pattern may not look through a reference", `${NEW}fn f(a: Vec<(String, u8)>) { for (_b, mut n) in a { n = 1; } a.len(); }`],
    ["the field is packed", "#[repr(packed)] struct Tight(u8, String); fn f(a: &Tight) { let b = a.1; b.len(); }"],
    ["the value is dropped on purpose", "fn f(a: String) { drop(a); a.len(); }"],
    ["the borrow would be in the way", "fn f(mut a: String) { let b = a; a.push('a'); b.len(); }"],
  ],
  make_reference_mutable: [
    ["a caller has only a `&`", "fn g(n: &u8) { f(n) } fn f(a: &u8) { *a = 1 }"],
    ["a caller uses another name", "use f as h; fn g(n: &u8) { h(n) } fn f(a: &u8) { *a = 1 }"],
    ["a caller's borrows would clash", "fn g(n: u8) { f(&n, &n) } fn f(a: &u8, b: &u8) { *a = *b }"],
    ["another borrow is alive", "fn f(mut a: u8) -> u8 { let c = &a; let b = &a; *b = 1; *c }"],
    ["the trait decides", "trait Set { fn f(a: &u8); } impl Set for u8 { fn f(a: &u8) { *a = 1 } }"],
  ],
  make_self_mutable: [
    ["a caller has only a `&`", `${CLOCK} impl Clock { fn show(&self) { self.tick() } fn tick(&self) { self.0 += 1 } }`],
    ["a caller's macro has only a `&`", `${CLOCK} macro_rules! go { ($a:expr) => { $a.tick() } } fn f(a: &Clock) { go!(a) } impl Clock { fn tick(&self) { self.0 += 1 } }`],
    ["a caller holds a borrow", `${CLOCK} fn f(mut a: Clock) -> u8 { let b = &a.0; a.tick(); *b } impl Clock { fn tick(&self) { self.0 += 1 } }`],
    ["it is in a trait's impl", `${CLOCK} trait Tick { fn tick(&self); } impl Tick for Clock { fn tick(&self) { self.0 += 1 } }`],
    ["it is in a trait", "trait Tick { fn set(&mut self); fn tick(&self) { self.set() } }"],
  ],
  bind_temporary: [
    ["an earlier argument must run first", `${NEXT} fn f(n: &mut u8) -> usize { let a = second(next(n), &next(n)); a.len() }`],
    ["it is not always computed", `${NEXT} fn f(n: &mut u8, c: bool) -> usize { let a = if c { next(n).as_str() } else { "" }; a.len() }`],
    ["a variable would not last either", `${MAKE} fn f() { let mut a = ""; for _ in [1] { a = make().as_str(); } a.len(); }`],
    ["it has to last for ever", `${MAKE} ${KEEP} fn f() { keep(make().as_str()); }`],
  ],
  add_missing_lifetime: [
    ["the result borrows a local", "fn f(a: &u8, b: &u8) -> &u8 { let c = *a + *b; &c }"],
    ["it is in a trait", "trait Pick { fn f(a: &u8, b: &u8) -> &u8; }"],
    ["a struct that holds it would need one too", "struct Line(Word); struct Word(&str);"],
  ],
  declare_lifetime: [
    ["it is in a trait's impl", "trait Set { fn f(a: &u8); } impl Set for u8 { fn f(a: &'a u8) {} }"],
    ["the body would not agree", "fn f(a: &u8) -> &'a u8 { a }"],
  ],
  name_lifetime: [
    ["a caller passes a local", `${KEEP} fn g(n: u8) { f(&n) } fn f(a: &u8) { keep(a) }`],
    ["the trait decides", "trait Pick { fn f(&self, a: &u8) -> &u8; } impl Pick for u8 { fn f(&self, a: &u8) -> &u8 { a } }"],
  ],
  add_outlives_bound: [
    ["a caller passes a borrow", `${KEEP} fn g(n: u8) { f(&n) } fn f<T>(a: T) { keep(a) }`],
    ["the trait decides", `${KEEP} trait Put { fn f<T>(a: T); } impl Put for u8 { fn f<T>(a: T) { keep(a) } }`],
  ],
  let_result_borrow: [
    ["a caller keeps the result for longer", "fn g(n: u8) -> Box<dyn Send> { f(&n) } fn f(a: &u8) -> Box<dyn Send> { Box::new(a) }"],
    ["the result is not what asks for `'static`", `${KEEP} fn f(a: &u8) -> Box<dyn Send> { keep(a); Box::new(1) }`],
  ],
  return_owned_value: [
    ["a caller wants the reference", `${MAKE} fn g() -> &'static str { f() } fn f() -> &'static str { let a = make(); &a }`],
    ["the type has no size", "fn f(a: &u8) -> &dyn Send { let b = 1; &b }"],
    ["one of the values cannot be cloned", `${CLOCK} fn f(a: &Clock) -> &Clock { let b = Clock(1); if a.0 > 1 { return a; } &b }`],
    ["the trait decides", `${MAKE} trait Name { fn f(&self) -> &str; } impl Name for u8 { fn f(&self) -> &str { let a = make(); &a } }`],
  ],
};

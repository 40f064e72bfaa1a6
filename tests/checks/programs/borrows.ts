const EAT = "fn eat<T>(_: T) {}";
const KEEP = "fn keep<T: 'static>(_: T) {}";
const PAIR = "struct Pair { left: u8, right: u8 }";
const GUARD = "struct Guard<'a>(&'a mut u8); impl Drop for Guard<'_> { fn drop(&mut self) {} }";
const SHOW = "trait Show {} impl<T> Show for T {}";
const EACH = "fn each(_: impl FnMut(&u8)) {}";
const OLD = "//- /main.rs crate:main edition:2021\n";

const conflict = (code, program, message?) => ["borrow-conflict", code, program, message];
const dangling = (code, program, message?) => ["dangling-borrow", code, program, message];
const tooShort = (program, message?) => ["lifetime-too-short", "lifetime-too-short", program, message];
const needsBound = (code, program, message?) => ["missing-lifetime-bound", code, program, message];
const escaping = (code, program, message?) => ["escaping-borrow", code, program, message];

export const FAULTY = [
  ["use-after-move", "E0382", `${EAT} fn f(s: String) { eat(s); for _ in 0..2 { eat(&s) } eat(&«s») }`],
  ["use-after-move", "E0382", `${EAT} fn f(p: (String, String)) { eat(p); eat(&p.0); eat(&«p.1»); eat(&p); }`],
  ["use-after-move", "E0382", `${EAT} fn f(s: String, c: bool) { eat(s); if c { eat(&s) } else { eat(&«s») } }`],
  conflict("E0506", `${EAT} fn f(mut n: u8) { let old = &n; «n = 1»; assert!(n > 0); eat(old); }`),
  conflict(
    "E0502",
    "fn f(mut list: Vec<u8>) { for item in &list { «list».push(*item); } }",
    "cannot mutably borrow `list` while it is borrowed",
  ),
  conflict("E0502", `${EAT} fn f(mut n: u8) { let a = &mut n; eat(«&n»); eat(a); }`),
  conflict("E0502", "fn f(list: &mut Vec<usize>) { list[«list».len() - 1] = 0; }"),
  conflict(
    "E0502",
    "fn f(list: &mut Vec<u8>) -> &u8 { let first = &list[0]; if *first > 0 { return first; } «list».push(1); &0 }",
  ),
  conflict(
    "E0499",
    "fn f(mut n: u8) { let mut all = Vec::new(); loop { all.push(«&mut n»); } }",
    "cannot mutably borrow `n` while it is mutably borrowed from an earlier round of the loop",
  ),
  conflict("E0499", `${EAT} fn f(s: &mut [u8]) { if let [a, ..] = s { if let [.., «b»] = s { eat((a, b)); } } }`),
  conflict("E0499", `${EAT} union U { a: u8, b: u8 } fn f(u: &mut U) { unsafe { eat((&mut u.a, «&mut u.b»)); } }`),
  conflict("E0499", `${GUARD} fn f(mut n: u8) { let _first = Guard(&mut n); let _second = Guard(«&mut n»); }`),
  conflict("E0500", `${EAT} fn f(n: &mut u8) { let old = &*n; eat(«||» *n = 1); eat(old); }`),
  conflict("E0501", `${EAT} fn f(n: &mut u8) { let reset = || *n = 0; eat(«&*n»); eat(reset); }`),
  conflict("E0524", `${EAT} fn f(n: &mut u8) { let reset = || *n = 0; eat(«||» *n = 1); eat(reset); }`),
  conflict(
    "E0503",
    `${PAIR} ${EAT} fn f(mut p: Pair) { let all = &mut p; eat(«p.left»); eat(all); }`,
    "cannot use `p.left` while `p` is mutably borrowed",
  ),
  conflict("E0505", `${PAIR} ${EAT} fn f(p: Pair) { let left = Some(&p.left); eat(«p»); eat(left); }`),
  conflict("E0506", `${EAT} fn f(mut n: u8) { let read = || n; «n += 1»; eat((read, n)); }`),
  conflict("E0506", `${EAT} fn f(mut b: Box<u8>) { let inner = &*b; «b = Box::new(1)»; eat((inner, &b)); }`),
  conflict(
    "E0506",
    `${EAT} async fn peek(_: &u8) {} fn f(mut n: u8) { let later = peek(&n); «n = 1»; eat((later, n)); }`,
  ),
  conflict(
    "E0510",
    "fn f(mut o: Option<u8>) { match o { None => {} _ if { «o = None»; false } => {} _ => {} } o.take(); }",
  ),

  dangling(
    "E0597",
    `${EAT} fn f() { let r; { let n = 1; r = «&n»; } eat(r); }`,
    "`n` is dropped while it is still borrowed",
  ),
  dangling("E0597", "fn f() { let _r = { let n = 1; «&n» }; }"),
  dangling("E0597", `${KEEP} fn f(n: u8) { keep(«&n»); }`),
  dangling("E0597", `${GUARD} fn f() { let mut all = Vec::new(); let mut n = 1; all.push(Guard(«&mut n»)); }`),
  dangling("E0597", "fn f<'a>(n: u8) { let _r: &'a u8 = «&n»; }"),
  dangling("E0597", `${SHOW} fn f(mut all: Vec<Box<dyn Show>>, n: u8) { all.push(Box::new(«&n»)); }`),
  dangling("E0597", "fn pick(_: impl Fn(&u8) -> &u8) {} fn f(n: u8) { pick(|_| &«n»); }"),
  dangling("E0597", "struct Word<'a>(&'a u8); impl Word<'_> { fn f(n: u8) { let _ = Self(«&n»); } }"),
  dangling(
    "E0515",
    "fn f(n: u8) -> Option<&'static u8> { «Some(&n)» }",
    "cannot return a value that borrows the local `n`",
  ),
  dangling("E0515", "fn f(list: &Vec<u8>) -> &[u8] { «&list.clone()» }"),
  dangling("E0515", "fn f(name: Option<String>) { name.map(|name| «name.as_str()»); }"),
  dangling("E0373", "fn f(n: u8) -> impl Fn() -> u8 { «||» n }"),
  dangling("E0373", `${KEEP} fn f(n: u8) { keep(«async» { n }); }`),
  dangling("E0373", `${KEEP} ${EAT} fn f(n: &'static u8) { keep(«||» eat(n)); }`),
  dangling("E0515", "fn f() { let _make = async || { let n = 1; «&n» }; }"),
  dangling("E0713", `${GUARD} fn f(guard: Guard<'_>) -> &mut u8 { «&mut *guard.0» }`),
  dangling("E0716", `${EAT} fn f() { let text = «String::new()».as_str(); eat(text); }`),
  dangling("E0716", `${KEEP} fn one() -> u8 { 1 } fn f() { keep(&«one()»); }`),
  dangling("E0716", `${KEEP} struct Loud; impl Drop for Loud { fn drop(&mut self) {} } fn f() { keep(&«Loud»); }`),
  dangling("E0716", "fn f() -> usize { { «String::new()».as_str() }.len() }"),

  tooShort(
    "fn f<'a, 'b>(_: &'a u8, b: &'b u8) -> &'a u8 { «b» }",
    "a lifetime may be too short: `'b` would have to outlive `'a`",
  ),
  tooShort("fn f(n: &u8) -> &'static u8 { «n» }"),
  tooShort("fn f(all: &mut Vec<&u8>, n: &u8) { «all.push(n)»; }"),
  tooShort("struct Cursor<'a>(&'a mut u8); impl<'a> Cursor<'a> { fn get(&mut self) -> &'a mut u8 { «self.0» } }"),
  tooShort("fn f<'a, 'b: 'a>(c: core::cell::Cell<&'b u8>) -> core::cell::Cell<&'a u8> { «c» }"),
  tooShort(`${SHOW} fn f(n: &u8) -> Box<dyn Show> { «Box::new(n)» }`),
  tooShort("fn f() { let _same = |n: &u8| «n»; }"),
  tooShort(
    "fn run<R>(_: impl FnMut() -> R) {} fn f(mut n: u8) { run(|| «&mut n»); }",
    "a borrow of a captured variable cannot leave an `FnMut` closure",
  ),
  tooShort(
    "trait Lend { type Item<'a> where Self: 'a; fn next(&mut self) -> Self::Item<'_>; } fn f<'a, L: Lend + 'a>(l: &'a mut L) -> L::Item<'static> where L: 'static { «l.next()» }",
  ),
  needsBound("E0621", "fn f<'a>(a: &'a u8, b: &u8) -> &'a u8 { if *a > 0 { a } else { «b» } }"),
  needsBound("E0310", `${KEEP} fn f<T>(value: T) { «keep(value)»; }`),
  needsBound("E0310", `${KEEP} fn f<I: Iterator>(mut items: I) { «keep(items.next())»; }`),
  needsBound("E0309", `${SHOW} fn f<'a, T>(value: T) -> Box<dyn Show + 'a> { «Box::new(value)» }`),
  needsBound("E0309", "fn needs<'a, T: 'a>() {} fn f<'a, T>() { «needs::<'a, T>()»; }"),
  needsBound("E0311", `${SHOW} fn f<T>(_: &u8, value: T) -> Box<dyn Show + '_> { «Box::new(value)» }`),
  escaping("E0521", `${KEEP} fn f(n: &u8) { «keep(n)»; }`),
  escaping("E0521", `${EACH} fn f() { let mut all = Vec::new(); each(|n| «all.push(n)»); }`),
  escaping("E0700", `${OLD}fn f(n: &u8) -> impl Sized { «n» }`),
  escaping("E0700", "fn f<'a>(n: &'a u8) -> impl Sized + use<> { «n» }"),
];

export const VALID = [
  `${EAT} async fn f(a: &u8, mut b: &u8) { eat(b); b = a; eat(b); }`,
  "fn wipe(_: &mut u8) {} fn fill(_: &mut u8) {} fn f(mut n: u8) { for step in [wipe, fill] { step(&mut n); step(&mut n); } }",
  "fn f<'a>(slot: *mut &'a u8) -> *mut &'static u8 { slot as *mut &'static u8 }",
  `${EAT} fn f(mut n: u8) -> u8 { let _later = async { eat(&n) }; n = 2; n }`,
  `${KEEP} trait Owned: 'static {} fn f(value: Box<dyn Owned + '_>) { keep(value); }`,
  "fn edit<F: Fn(&mut u8)>(f: F) -> F { f } fn f(mut n: u8) { let g = (|| edit(|_| {}))(); g(&mut n); g(&mut n); }",
  `${EAT} fn one() -> u8 { 1 } fn f() { let range = &one()..&one(); eat(range); }`,
  "trait Read {} impl Read for &u8 {} fn read(_: impl Read) {} fn f(n: u8) where &'static u8: Read { read(&n); }",
  `${EAT} #[repr(Rust, packed)] struct Tight(String, String); fn f(t: Tight) { eat(|| eat(t.0)); eat(t.1); }`,
  `${GUARD} impl Guard<'_> { fn get(&self) -> u8 { *self.0 } } fn one() -> u8 { 1 } fn f() { Guard(&mut one()).get(); }`,
  `${KEEP} fn show(_: &u8) {} fn f(n: &'static u8) { keep(|| show(n)); }`,
  "fn f(mut list: Vec<usize>) { list.push(list.len()); }",
  `${PAIR} ${EAT} fn f(mut p: Pair) { let left = &mut p.left; let mut set = || p.right = 1; set(); eat(left); }`,
  `${EAT} fn f(s: &mut [u8]) { if let [a, rest @ .., z] = s { eat((a, rest, z)); } }`,
  "struct Node(Option<Box<Node>>); fn f(mut at: &mut Node) { while let Some(next) = &mut at.0 { at = next; } }",
  `${EAT} fn f(mut n: u8) { let mut r = &n; eat(r); n = 1; r = &n; eat(r); }`,
  "fn f(o: &mut Option<u8>) -> &mut u8 { match o { Some(n) if *n > 0 => n, _ => loop {} } }",
  "fn f(mut o: Option<u8>, c: bool) { match o { Some(_) if { if c { o = None; o.take(); return } true } => {} _ => {} } }",
  "fn f() { let mut all = Vec::new(); let n = 1; all.push(&n); }",
  `${GUARD} fn f(mut n: u8) -> u8 { let guard = Guard(&mut n); drop(guard); n = 2; n }`,
  `${GUARD} fn f(mut n: u8) -> u8 { let _guard = core::mem::ManuallyDrop::new(Guard(&mut n)); n = 2; n }`,
  `${KEEP} const ALL: [(u8, u8); 1] = [(1, 2)]; fn f() { keep((&ALL[0].1, &[1, 2][..], &Some(-1), &mut [0u8; 0], &|| 1)); }`,
  `${KEEP} fn f() { keep(const { &core::mem::size_of::<u8>() }); match 1 { ref n => keep(n) } }`,
  `${EAT} fn one() -> u8 { 1 } fn f(c: bool) { let r = if c { (&one(),) } else { (&one(),) }; eat(r); _ = if c { &one() } else { &0 }; }`,
  `${OLD}fn f() -> usize { { String::new().as_str() }.len() }`,
  `${OLD}fn len(text: &str) -> impl Sized { text.len() } fn f() -> impl Sized { len(&String::new()) }`,
  "fn len(text: &str) -> impl Sized + 'static { text.len() } fn f(mut text: String) { let _n = len(&text); text.push('a'); }",
  `${SHOW} fn take(_: &mut dyn Show) {} fn f(all: &mut Box<dyn Show>) { take(&mut **all); take(&mut **all); }`,
  "fn f<'a, 'b>(n: &'a &'b u8) -> &'a u8 { *n }",
  `${SHOW} struct Slot<'a, T>(&'a T); impl<'a, T> Slot<'a, T> { fn f(value: T) -> Box<dyn Show + 'a> { Box::new(value) } }`,
  `${KEEP} trait Owned: 'static {} fn f<T: Owned>(value: T) { keep(value); }`,
  "fn pick(_: impl Fn(&(u8, u8)) -> &u8) {} fn f() { pick(|pair| &pair.0); }",
  "fn f() -> u8 { let first = |all: &[u8]| all[0]; first(&vec![1]) + first(&vec![2]) }",
  "fn f() -> u8 { let pick: Box<dyn Fn(&u8) -> &u8> = Box::new(|n| n); let a = { let n = 1; *pick(&n) }; *pick(&a) }",
  "fn same(n: &u8) -> &u8 { n } fn f() -> u8 { let all = [same as fn(&u8) -> &u8]; let a = { let n = 1; *all[0](&n) }; *all[0](&a) }",
  "fn f<'a>(n: *const &'a u8) -> *const &'static u8 { n as *const () as *const _ }",
  "fn f(mut words: &str) -> &str { let next = |n| &words[n..]; let rest = next(1); words = rest; words }",
];

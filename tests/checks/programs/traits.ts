const SHOW = "trait Show {} impl Show for u8 {} fn show<T: Show>(_: T) {} struct Key;";
const SEND = "struct Raw(*const u8); impl Raw { fn poke(&self) {} } fn spawn(_: impl Send) {} async fn tick() {}";
const LOCK = "struct Lock(*const u8); impl Drop for Lock { fn drop(&mut self) {} } fn lock() -> Lock { loop {} }";

const unmet = (program, message?) => ["unmet-bound", "E0277", program, message];
const notSend = (program, message?) => ["future-not-send", "future-not-send", `${SEND} ${program}`, message];

export const FAULTY = [
  // Calls.
  unmet(`${SHOW} fn f() { show(«Key»); }`, "`Key` does not implement `Show`"),
  unmet(`${SHOW} fn f() { show(«1.5»); }`, "`{float}` does not implement `Show`"),
  unmet(`${SHOW} fn f() { let _ = «show»::<Key>; }`),
  unmet(`${SHOW} fn pair<A, B: Show>(_: A, _: B) {} fn f() { pair(Key, «"b"»); }`),
  unmet(
    `${SHOW} impl<T: Show> Show for Option<T> {} fn f() { show(«Some(Some(Key))»); }`,
    "`Key` does not implement `Show`\nneeded for `Option<Option<Key>>: Show`",
  ),
  unmet(
    `${SHOW} struct Tray<T>(T); impl<T> Tray<T> { fn lift(&self) where T: Show {} } fn f() { Tray(Key).«lift»(); }`,
  ),
  unmet(`${SHOW} struct Tray<T: Show> { top: T } fn f() { let _ = Tray { top: «Key» }; }`),
  unmet(`${SHOW} fn f<T>(value: T) { show(«value»); }`),
  unmet(`${SHOW} fn f(key: &Key) -> &dyn Show { «key» }`),
  unmet(`${SHOW} fn f() -> «impl Show» { Key }`),
  unmet(
    `${SHOW} macro_rules! twice { ($value:expr) => { let kept = $value; show(kept); }; } fn f() { twice!(«Key»); }`,
  ),
  ["unmet-bound", "E0271", "fn f(text: &str) -> «impl Iterator<Item = u8>» { text.chars() }"],
  [
    "unmet-bound",
    "E0271",
    "fn run(_: impl Fn() -> u8) {} fn flag() -> bool { true } fn f() { run(«flag»); }",
    "expected a function that returns `u8`, but this one returns `bool`",
  ],
  [
    "unresolved-method",
    "E0599",
    "struct Key; fn f(slot: Option<Key>) { slot.«clone»(); }",
    "`Key` does not implement `Clone`\nso `clone` cannot be called on `Option<Key>`",
  ],

  // Syntax that stands for a trait.
  unmet("fn f(count: u8, flag: bool) -> u8 { count «+» flag }"),
  unmet("fn f(all: &[u8], at: i32) -> u8 { all[«at»] }"),
  unmet("fn f(count: u8) { for _ in «count» {} }"),
  unmet("async fn f(count: u8) { count.«await»; }"),
  unmet("fn f(count: u8) -> Option<u8> { Some(count«?») }"),
  unmet("fn f(slot: Option<u8>) { slot«?»; }"),
  unmet(
    "struct Low; struct High; fn f(read: Result<u8, Low>) -> Result<u8, High> { Ok(read«?») }",
    "`?` cannot convert the error `Low` to `High`\n`High` does not implement `From<Low>`",
  ),
  unmet('struct Key; fn f() { let _ = format_args!("{} {:?}", 1, «Key»); }'),
  unmet('#[derive(Debug)] struct Key; fn f(key: Key) { let _ = format_args!("{key:?} {«key»}"); }'),
  unmet('#[derive(Debug)] struct Key; fn f() { let _ = format_args!("{a:?} {b}", b = «Key», a = Key); }'),
  unmet("struct Key; fn f() -> [Key; 2] { [«Key»; 2] }"),
  ["unsupported-operator", "E0369", "fn f<T>(a: T, b: T) -> bool { a «<» b }"],
  ["unsupported-operator", "E0368", "fn f(mut flag: bool) -> bool { flag «+=» true; flag }"],
  ["unsupported-operator", "E0600", "fn f(count: u8) -> u8 { «-count» }"],
  ["unsupported-operator", "E0608", "fn f(count: u8) -> u8 { «count[0]» }"],

  // Sizes.
  unmet("fn peek<T>(_: &T) {} fn f(text: &str) { peek(«text»); }"),
  unmet("fn f(«_»: [u8]) {}"),
  unmet("struct Row { cells: «[u8]», width: u8 }"),
  unmet("trait Make { fn make() -> «Option<Self>»; }"),

  ["unmet-bound", "E0746", "trait Show {} fn f() -> «dyn Show» { 1u8 }"],

  // Closures.
  ["closure-mismatch", "E0593", "fn run(_: impl Fn(u8, u8)) {} fn f() { run(«|_|» {}); }"],
  [
    "closure-mismatch",
    "E0631",
    "fn run(_: impl Fn(u8)) {} fn f() { run(«|_: bool|» {}); }",
    "expected a closure that takes `(u8)`, but this one takes `(bool)`",
  ],
  [
    "closure-mismatch",
    "E0525",
    "struct Key; fn run(_: impl Fn() -> Key) {} fn f(key: Key) { let give = || key; run(«give»); }",
  ],
  ["closure-mismatch", "E0525", "fn run(_: impl Fn()) {} fn f(n: &mut u8) { let bump = || *n += 1; run(«bump»); }"],
  unmet("fn copy(_: impl Copy) {} fn f(n: &mut u8) { copy(«||» *n += 1); }"),
  unmet(`${SEND} fn f(raw: Raw) { spawn(«move ||» raw.poke()); }`),
  unmet(`${SEND} fn hide<T>(value: T) -> impl FnOnce() -> T { move || value } fn f(raw: Raw) { spawn(«hide(raw)»); }`),

  // Futures.
  notSend(
    `${LOCK} fn f() { spawn(«async» { let _held = lock(); tick().await; }); }`,
    "this future is not `Send`: it holds `Lock` across an `.await`\n`*const u8` does not implement `Send`",
  ),
  notSend(
    `${LOCK} async fn inner() { let _held = lock(); tick().await } async fn outer() { inner().await } fn f() { spawn(«outer()»); }`,
  ),
  notSend(`${LOCK} fn f() { spawn(«async» { let held = lock(); let _ = &held; drop(held); tick().await; }); }`),
  notSend(
    `${LOCK} fn f() { spawn(«async» { match Some(()).map(|_| lock()) { Some(held) => drop(held), None => tick().await } }); }`,
  ),
  unmet(`${SEND} async fn ignore<T>(_: T) {} fn f(raw: Raw) { spawn(«ignore(raw)»); }`),
  notSend("trait Job { async fn run(); } fn f<J: Job>() { spawn(«async» { J::run().await }); }"),

  notSend(
    `${LOCK} trait Job { fn run() -> impl Future<Output = ()> + Send; } impl Job for u8 { async fn «run»() { let _held = lock(); tick().await } }`,
  ),

  // Declarations.
  unmet(`${SHOW} fn f() -> Box<dyn Show> { «Box::new(Some(1))» }`),
  unmet(`${SHOW} struct Tray<T: Show>(T); fn f(_: Option<«Tray<Key>»>) {}`),
  unmet(`${SHOW} struct Tray<T: Show>(T); struct Shelf<T> { tray: «Tray<T>» }`),
  unmet(`${SHOW} struct Tray<T: Show>(T); impl<T> «Tray<T>» {}`),
  unmet(`${SHOW} trait Shout: Show {} impl «Shout» for Key {}`),
  unmet(`${SHOW} trait Store { type Item: Show; } impl Store for Key { type Item = «Key»; }`),
  unmet(`${SHOW} trait Holds<T: Show> {} fn f<H: «Holds<Key>»>() {}`),
  unmet("static PLACE: «*const u8» = 0 as *const u8;"),
  unmet("struct Key; #[derive(Clone)] struct Ring { size: u8, key: «Key» }"),
  unmet("struct Key; #[derive(Debug)] enum Ring { Empty, One(#[cfg(any())] u8, «Option<Key>») }"),
  unmet("#[derive(«Eq»)] struct Key;"),

  // The author's own words.
  unmet(
    '#[diagnostic::on_unimplemented(message = "`{Self}` opens no `{Door}`", label = "try a key")] trait Opens<Door> {} fn open(_: impl Opens<u8>) {} fn f() { open(«true»); }',
    "`bool` opens no `u8`\ntry a key",
  ),
  unmet(
    `${SHOW} trait Shout {} #[diagnostic::do_not_recommend] impl<T: Show> Shout for T {} fn shout(_: impl Shout) {} fn f() { shout(«Key»); }`,
    "`Key` does not implement `Shout`",
  ),

  // Too little to go by, or too much.
  [
    "type-annotations-needed",
    "E0282",
    "fn f() { let «_slot» = None; }",
    "type annotations needed: nothing decides the type of `_slot`, beyond `Option<_>`",
  ],
  ["type-annotations-needed", "E0282", "fn f() { let _ = |«text»| text.len(); }"],
  ["type-annotations-needed", "E0283", "fn make<T: Default>() {} fn f() { «make»(); }"],
  [
    "type-annotations-needed",
    "E0284",
    "trait Read { type Out; } struct Text; impl Text { fn read<T: Read>(self) -> Result<T, T::Out> { loop {} } } fn f() { let «_value» = Text.read().ok(); }",
  ],
  [
    "type-annotations-needed",
    "E0282",
    "struct Text; impl Text { fn read<T>(self) -> Option<T> { None } } fn f() -> bool { Text.«read»().is_some() }",
  ],
  ["unsupported-operator", "E0368", "fn f(count: &mut u8) { count «+=» 1; }"],
  ["type-annotations-needed", "E0689", "fn f() { let count = 2; «count».pow(2); }"],
  ["type-mismatch", "E0308", 'fn f() { let _ = format_args!("{:.1$}", 1.0, «2i32»); }'],
  [
    "type-mismatch",
    "E0308",
    "mod a { pub struct Key; } struct Key; fn f() -> Option<Key> { let key = Some(a::Key); «key» }",
    "mismatched types: expected `Option<Key>`, found `Option<Key>`\n`main::Key` and `main::a::Key` are different types",
  ],
  ["type-annotations-needed", "E0790", "trait Make { fn make(); } fn f() { Make::«make»(); }"],
  [
    "ambiguous-item",
    "E0034",
    "trait A { fn go(&self) {} } trait B { fn go(&self) {} } impl A for u8 {} impl B for u8 {} fn f() { 1u8.«go»(); }",
  ],
  ["ambiguous-item", "E0034", "trait A { const N: u8; } trait B { const N: u8; } fn f<T: A + B>() -> u8 { T::«N» }"],
];

export const VALID = [
  // Bounds that decide a type.
  'struct Hex<T>(T); impl std::fmt::Display for Hex<u8> { fn fmt(&self, _: &mut std::fmt::Formatter) -> std::fmt::Result { Ok(()) } } fn f() { let _ = format_args!("{}", Hex(1)); }',
  "#[derive(Clone)] struct Cell<T>(T); impl Copy for Cell<u8> {} fn f() { let _ = [Cell(1); 3]; }",
  `${SEND} struct Ring<T>(T, Raw); unsafe impl Send for Ring<u8> {} fn f(raw: Raw) { spawn(Ring(1, raw)); }`,
  "struct Peek<I: Iterator<Item = T>, T>(I, T); fn f<I: Iterator>() { let _: Option<Peek<I, _>> = None; }",
  `${SHOW} trait Grid { type Rows: Iterator<Item: Iterator<Item: Show>>; } fn f<G: Grid>(rows: G::Rows) { for row in rows { for cell in row { show(cell); } } }`,
  "fn f<T>(one: &(T,)) -> (T,) where (T,): Copy { *one }",

  "fn f(all: Box<[u8]>) { let _all = all.into_vec(); }",
  "struct Each<F>(F); fn each<F: Fn(&str) -> usize>(f: F) -> Each<F> { Each(f) } fn f() { let _: Each<_> = each(|text| text.len()); }",

  // Impls that only the compiler tells apart.
  `${LOCK} trait Pick<T> { fn pick(&self) {} } impl<T> Pick<()> for T {} impl<T: Send> Pick<u8> for T {} fn hidden() -> impl Sized { lock() } fn f() { Pick::pick(&hidden()); }`,

  // Values that are gone by the await.
  `${SEND} ${LOCK} fn peek(_: &Lock) -> Option<u8> { None } fn f() { spawn(async { let Some(_) = peek(&lock()) else { return tick().await }; }); }`,
  `${SEND} ${LOCK} fn f() { spawn(async { let Some(ref _held) = Some(()).map(|_| lock()) else { return tick().await }; }); }`,
  `${SEND} fn f() { spawn(async { let mut _pair = (0 as *const u8, 1); tick().await; _pair.1 = 3; }); }`,
  `${SHOW} fn f() { show(1); }`,
  `${SHOW} type Loose<T> = Tray<T>; struct Tray<T: Show>(T); fn f(_: for<'a> fn(Tray<&'a u8>)) {}`,
  `${SHOW} fn f() where for<'a> Key: Show { show(Key); }`,
  "struct Key; const KEY: Key = Key; fn f() -> ([Key; 2], [Key; 1], [Key; 3]) { ([KEY; 2], [Key; 1], [const { Key }; 3]) }",
  "trait Make { fn make() -> Self; fn eat(self); fn maybe() -> Option<Self> where Self: Sized; }",
  "struct Row<T: ?Sized> { width: u8, cells: T } fn f(_: &Row<[u8]>) {}",
  "struct Key; #[derive(Default)] enum Ring { #[default] Empty, One(Key) }",
  "#[derive(Clone, Debug)] struct Pair<I: Iterator>(I::Item, Option<I>);",
  'fn f(width: usize) { let _ = format_args!("{:1$} {2:.*} {width}", 1, 2, 3.0); }',
  "fn run(_: impl Fn() -> u8 + Copy + Send) {} fn f(n: u8, by: &u8) { let get = move || n + *by; run(get); }",
  `${SEND} fn f(pair: (Raw, u8)) { spawn(move || pair.1); }`,
  `${SEND} fn f() { spawn(|| Raw(0 as *const u8)); }`,
  `${SEND} fn hide<T>(value: T) -> impl FnOnce() -> T { move || value } fn f<T: Send>(value: T) { spawn(hide(value)); }`,
  `${SEND} ${LOCK} fn f() { spawn(async { { let _held = lock(); } lock(); tick().await; let _late = lock(); }); }`,
  `${SEND} ${LOCK} fn f() { spawn(async { let held = lock(); drop(held); tick().await; }); }`,
  `${SEND} ${LOCK} fn f() { spawn(async { loop { tick().await; let held = lock(); let _ = &held; } }); }`,
  `${SEND} fn f() { spawn(async { let raw = 0 as *const u8; let _copy = raw; tick().await; }); }`,
  `${SEND} trait Job { async fn run(); } impl Job for u8 { async fn run() {} } fn f() { spawn(u8::run()); }`,
  "fn f() { let mut slot = None; let _ = &mut slot; let _: Option<u8> = slot; let _ = || loop {}; }",
  "trait A { fn go(self) where Self: Sized {} } trait B { fn go(&self) {} } impl A for u8 {} impl B for u8 {} fn f() { 1u8.go(); }",
];

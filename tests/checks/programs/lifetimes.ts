const WORD = "struct Word<'a>(&'a str);";

export const FAULTY = [
  [
    "missing-lifetime",
    "E0106",
    "fn f() -> «&»u8 { &0 }",
    "this `&` needs a lifetime: no parameter has one for it to borrow from",
  ],
  ["missing-lifetime", "E0106", "fn f<'a>(a: &'a u8, _: &'a u8) -> Option<«&»u8> { Some(a) }"],
  ["missing-lifetime", "E0106", `${WORD} fn f(word: &Word) -> «&»str { word.0 }`],
  ["missing-lifetime", "E0106", `${WORD} fn f() -> «Word» { Word("") }`],
  ["missing-lifetime", "E0106", "struct Door; impl Door { fn f(self) -> «&»u8 { &0 } }"],
  ["missing-lifetime", "E0106", "struct Label { size: u8, text: «&»str }", "this `&` needs a lifetime"],
  ["missing-lifetime", "E0106", `${WORD} enum Token { Name(Word<«'_»>) }`],
  ["missing-lifetime", "E0106", "const PICK: Option<&dyn Fn() -> «&»u8> = None;"],
  ["missing-lifetime", "E0106", "type Pick = fn(&u8, &u8) -> «&»u8;"],
  ["missing-lifetime", "E0106", "trait Read<'a> {} fn f<T: «Read»>() {}"],
  ["missing-lifetime", "E0637", "fn f<T: Into<«&»u8>>() {}"],
  ["missing-lifetime", "E0637", `${WORD} trait Store { type Item; } impl Store for u8 { type Item = Word<«'_»>; }`],
  ["missing-lifetime", "E0726", `${WORD} impl «Word» {}`],
  ["missing-lifetime", "E0726", `${WORD} async fn f(_: «Word») {}`],
  ["undeclared-lifetime", "E0261", "fn f(_: &«'a» u8) {}"],
  ["undeclared-lifetime", "E0261", `${WORD} impl Word<«'a»> {}`],
];

export const VALID = [
  "fn f() where for<'a> for<'b> fn(&'b u8): Sized {}",
  `${WORD} fn f(word: Word) -> &str { word.0 } fn g(text: &str, _: u8) -> Word<'_> { Word(text) }`,
  `${WORD} impl Word<'_> { fn f(&self, _: &u8) -> &str { self.0 } fn g(self, text: &str) -> &str { text } }`,
  "fn f<'a>(pair: (&'a u8, &'a u8)) -> &u8 { pair.0 } fn g(text: &'static str) -> &str { text }",
  "fn f(text: &str, _: fn(&u8) -> &u8, _: impl Fn(&u8) -> &u8, _: Box<dyn Fn(&u8)>) -> &str { text }",
  "struct Hooks(for<'a> fn(&'a u8, &u8) -> &'a u8, Box<dyn for<'b> Fn(&'b u8)>); fn f<T>() where for<'c> &'c T: Copy {}",
  'const NAME: &str = ""; static ALL: &[&str] = &[]; trait Named { const NAME: &str; } impl Named for &u8 { const NAME: &str = ""; }',
  "struct Tray<'a>(&'a u8); impl<'a> Tray<'a> { fn f(_: &'a u8) {} } trait Lend { type Item<'b> where Self: 'b; }",
];

export const FAULTY = [
  ["missing-match-arm", "E0004", "fn f(open: bool) { match «open» { true => {} } }"],
  ["non-exhaustive-let", "E0005", "fn f(open: bool) { let «true» = open; }"],
  ["missing-unsafe", "E0133", "unsafe fn pick() {} fn f() { «pick()»; }"],
  ["await-outside-of-async", "E0728", "async fn f() { let _ = || async {}.«await»; }"],
  ["break-outside-of-loop", "E0268", "fn f() { «continue»; }"],
  ["break-outside-of-loop", "E0267", "fn f() { loop { let _ = || { «break»; }; } }"],
  ["break-outside-of-loop", "E0267", "fn f() { let _ = async { «break»; }; }"],
  ["break-outside-of-loop", "E0426", "fn f() { loop { break «'outer»; } }"],
  ["break-outside-of-loop", "E0767", "fn f() { 'outer: loop { let _ = || loop { break «'outer»; }; break 'outer; } }"],
  ["break-outside-of-loop", "E0695", "fn f(done: bool) { 'work: { if done { break 'work; } «break»; } }"],
  ["need-mut", "E0384", "fn f() -> u8 { let turns = 1; let first = turns; «turns = first»; turns }"],
  ["need-mut", "E0594", "fn f(size: (u8, u8)) -> u8 { «size.0 = 1»; size.0 }"],
  ["need-mut", "E0596", "fn f(turns: u8) { let _ = &mut «turns»; }"],
  ["moved-out-of-ref", "E0507", "struct Key; fn f(key: &Key) -> Key { «*key» }"],
  ["use-after-move", "E0382", "struct Key; fn f(key: Key) -> [Key; 2] { [key, «key»] }"],
];

export const VALID = [];

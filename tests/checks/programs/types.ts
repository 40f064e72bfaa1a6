export const FAULTY = [
  ["unresolved-field", "E0609", "fn f(pair: (u8, u8)) { pair.«2»; }"],
  ["unresolved-field", "E0615", "struct Door; impl Door { fn width(&self) {} } fn f(door: Door) { door.«width»; }"],
  ["unresolved-field", "E0610", "fn f(width: u8) { width.«cm»; }"],
  ["unresolved-method", "E0599", "struct Door; fn f(door: Door) { door.«slam»(); }"],
  [
    "mismatched-arg-count",
    "E0061",
    "struct Door; impl Door { fn slam(&self) {} } fn f(door: Door) { door.slam«(1)»; }",
  ],
  ["mismatched-arg-count", "E0023", "struct Size(u8, u8); fn f(«Size(_)»: Size) {}"],
  ["mismatched-arg-count", "E0057", "fn f() { let knock = || (); knock«(1)»; }"],
  [
    "mismatched-arg-count",
    "E0060",
    'unsafe extern "C" { fn report(level: u8, ...); } fn f() { unsafe { report«()»; } }',
  ],
  ["mismatched-arg-count", "E0061", "fn f(knock: &fn(u8)) { knock«()»; }"],
  ["mismatched-arg-count", "E0057", "fn f(knock: &dyn Fn(u8)) { knock«()»; }"],
  ["type-mismatch", "E0308", "fn f() { let _: bool = «'y'»; }"],
  ["type-mismatch", "E0317", "fn f(open: bool) -> u8 { «if open { 1 }» }"],
  ["type-mismatch", "E0069", "fn f() -> u8 { «return»; }"],
  ["expected-function", "E0618", "struct Door; fn f() { «Door»(); }"],
  ["cannot-dereference", "E0614", "fn f(open: bool) { «*open»; }"],
  ["no-such-field", "E0560", "struct Door {} fn f() { Door { «key»: 1 }; }"],
  ["no-such-field", "E0559", "enum Door { Shut {} } fn f() { Door::Shut { «key»: 1 }; }"],
  ["no-such-field", "E0026", "struct Door {} fn f(Door { «key»: _ }: Door) {}"],
  ["no-such-field", "E0769", "struct Size(u8); fn f(Size { «width»: _ }: Size) {}"],
  ["missing-fields", "E0063", "struct Door { key: u8 } fn f() { «Door» {}; }"],
  ["missing-fields", "E0027", "struct Door { key: u8 } fn f(«Door» {}: Door) {}"],
];

export const VALID = [
  "#[allow(unreachable_code, unused)] fn f(mut a: u8, mut b: u8) { (a, b) = loop {}; [a, b] = return; }",
];

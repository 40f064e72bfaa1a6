import { expect, test } from "vitest";
import { diagnostics } from "../../src/checks";
import { DIAGNOSTICS } from "../../src/checks/catalogue";
import { loadFixture } from "../support/fixture";

/** A diagnostic, its code, and a 2024 program with that one fault, marked «so». */
const PROGRAMS = [
  ["unresolved-ident", "E0425", "fn f() -> u8 { «gone» }"],
  ["unresolved-ident", "E0433", "fn f() { «Gone»::new(); }"],
  ["unresolved-ident", "E0531", "fn f(n: u8) { let «Gone»(_) = n; }"],
  ["unresolved-ident", "E0423", "struct Door { open: bool } fn f() { let _ = «Door»; }"],
  ["unresolved-ident", "E0424", "struct Door; impl Door { fn f() { «self»; } }"],
  ["unresolved-ident", "E0532", "struct Door { key: u8 } fn f(«Door»(_): Door) {}"],
  ["unresolved-type", "E0425", "fn f(_: «Gone») {}"],
  ["unresolved-type", "E0405", "fn f<T: «Gone»>() {}"],
  ["unresolved-type", "E0422", "fn f() { «Gone» { a: 1 }; }"],
  ["unresolved-type", "E0573", "fn door() {} fn f(_: «door») {}"],
  ["unresolved-type", "E0411", "fn f(_: «Self») {}"],
  ["unresolved-type", "E0574", "fn door() {} fn f() { «door» { key: 1 }; }"],
  ["unresolved-type", "E0404", "fn lock() {} fn f<T: «lock»>() {}"],
  ["unresolved-assoc-item", "E0599", "enum Door { Open } fn f() { Door::«Ajar»; }"],
  ["unresolved-assoc-item", "E0220", "trait Lock {} fn f<T: Lock>(_: T::«Key») {}"],
  ["unresolved-assoc-item", "E0576", "trait Lock {} fn f<T: Lock>(_: <T as Lock>::«Key») {}"],
  ["unresolved-import", "E0432", "mod hall {} pub use hall::«Door»;"],
  ["unresolved-module", "E0583", "mod «cellar»;"],
  ["unresolved-extern-crate", "E0463", "extern crate «cellar»;"],
  ["unresolved-macro-call", "unresolved-macro-call", "fn f() { «knock»!(); }"],
  ["macro-error", "macro-error", "macro_rules! knock { () => {} } fn f() { «knock»!(twice); }"],
  ["syntax-error", "syntax-error", "#[cfg(all())] fn f() { «2cm»; }"],
  ["unresolved-field", "E0609", "fn f(pair: (u8, u8)) { pair.«2»; }"],
  ["unresolved-field", "E0615", "struct Door; impl Door { fn width(&self) {} } fn f(door: Door) { door.«width»; }"],
  ["unresolved-field", "E0610", "fn f(width: u8) { width.«cm»; }"],
  ["unresolved-method", "E0599", "struct Door; fn f(door: Door) { door.«slam»(); }"],
  ["private-item", "E0603", "mod hall { struct Door; } fn f(_: hall::«Door») {}"],
  [
    "private-item",
    "E0624",
    "mod hall { pub struct Door; impl Door { fn slam(&self) {} } } fn f(door: hall::Door) { door.«slam»(); }",
  ],
  ["private-item", "E0624", "mod hall { pub struct Door; impl Door { fn new() {} } } fn f() { hall::Door::«new»(); }"],
  ["private-field", "E0616", "mod hall { pub struct Door(u8); } fn f(door: hall::Door) { door.«0»; }"],
  ["private-field", "E0451", "mod hall { pub struct Door { key: u8 } } fn f() { hall::Door { «key»: 1 }; }"],
  ["private-field", "E0451", "mod hall { pub struct Door { key: u8 } } fn f(hall::Door { «key»: _ }: hall::Door) {}"],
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
  ["missing-match-arm", "E0004", "fn f(open: bool) { match «open» { true => {} } }"],
  ["non-exhaustive-let", "E0005", "fn f(open: bool) { let «true» = open; }"],
  ["trait-impl-missing-assoc-item", "E0046", "trait Lock { type Key; } impl «Lock» for u8 {}"],
  ["trait-impl-redundant-assoc-item", "E0407", "trait Lock {} impl Lock for u8 { fn «turn»() {} }"],
  ["trait-impl-redundant-assoc-item", "E0437", "trait Lock {} impl Lock for u8 { type «Key» = u8; }"],
  ["trait-impl-redundant-assoc-item", "E0438", "trait Lock {} impl Lock for u8 { const «PINS»: u8 = 5; }"],
  ["trait-impl-incorrect-safety", "E0200", "unsafe trait Lock {} impl «Lock» for u8 {}"],
  ["missing-unsafe", "E0133", "unsafe fn pick() {} fn f() { «pick()»; }"],
  ["unsafe-op-in-unsafe-fn", "unsafe_op_in_unsafe_fn", "unsafe fn pick() {} unsafe fn f() { «pick()»; }"],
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
  ["unused-mut", "unused_mut", "fn f() -> u8 { let «mut turns» = 1; turns }"],
  ["unused-variables", "unused_variables", "fn f() { let «turns» = 1; }"],
  ["unused-imports", "unused_imports", "mod hall { pub struct Door; } use «hall::Door»;"],
  ["incorrect-case", "non_snake_case", "fn f(«frontDoor»: u8) -> u8 { frontDoor }"],
  ["incorrect-case", "non_camel_case_types", "struct «front_door»;"],
  ["incorrect-case", "non_upper_case_globals", "const «pins»: u8 = 5;"],
  ["remove-unnecessary-else", "remove-unnecessary-else", "fn f(open: bool) { if open { return; } «else» { f(true) } }"],
  ["inactive-code", "inactive-code", "«#[cfg(not(all()))] struct Door;»"],
  ["unlinked-file", "unlinked-file", "//- /src/lib.rs\n//- /src/attic.rs\n«struct Door;»"],
];

test.each(PROGRAMS)("%s gives %s (%#)", (id, code, marked) => {
  const program = marked.replace(/[«»]/g, "");
  const fixture = loadFixture(program.startsWith("//-") ? program : `//- /main.rs crate:main edition:2024\n${program}`);
  const found = fixture.files.flatMap((file) =>
    diagnostics(fixture.db, file, { styleLints: true }).map((it) => [it.id, it.code, fixture.textAt({ file, ...it })]),
  );
  expect(found).toEqual([[id, code, /«(.*)»/.exec(marked)[1]]]);
});

test("every code in the catalogue has a program", () => {
  const listed = Object.entries(DIAGNOSTICS).flatMap(([id, { codes }]) =>
    (codes.length > 0 ? codes : [id]).map((code) => `${id} ${code}`),
  );
  expect(new Set(PROGRAMS.map(([id, code]) => `${id} ${code}`))).toEqual(new Set(listed));
});

export const FAULTY = [
  ["unsafe-op-in-unsafe-fn", "unsafe_op_in_unsafe_fn", "unsafe fn pick() {} unsafe fn f() { «pick()»; }"],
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

export const VALID = [];

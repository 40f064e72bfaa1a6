/** Files that are large in one way each, as generated code is. `$0` is where the cursor goes. */

const repeat = (count, part, separator = "\n") => Array.from({ length: count }, (_, at) => part(at)).join(separator);
const nest = (depth, open, inner, close) => open.repeat(depth) + inner + close.repeat(depth);
const inFunction = (body) => `pub fn run(seed: u32) -> u32 {\n${body}\nseed.$0count_ones()\n}\n`;
const asItems = (items) => `${items}\n${inFunction("")}`;
const bigEnum = (n) => `pub enum Code {\n${repeat(n, (i) => `V${i},`)}\n}\n`;
const bigStruct = (n) => `pub struct Wide {\n${repeat(n, (i) => `pub f${i}: u32,`)}\n}\n`;

const LONG = {
  "else-ifs": (n) => inFunction(`let _ = ${repeat(n, (i) => `if seed == ${i} { ${i} } else`)} { 0 };`),
  lets: (n) => inFunction(`let v0 = seed;\n${repeat(n, (i) => `let v${i + 1} = v${i} + seed;`)}`),
  "shadowing-lets": (n) => inFunction(repeat(n, () => "let seed = seed + 1;")),
  "untyped-lets": (n) => inFunction(`let v0 = 1;\n${repeat(n, (i) => `let v${i + 1} = v${i} + 1;`)}`),
  moves: (n) => inFunction(repeat(n, (i) => `let s${i} = String::new(); if seed == ${i} { drop(s${i}); }`)),
  assignments: (n) => inFunction(`let mut sum = 0;\n${repeat(n, (i) => `if seed > ${i} { sum += seed; }`)}`),
  pushes: (n) => inFunction(`let mut all = Vec::new();\n${repeat(n, (i) => `all.push(${i});`)}`),
  closures: (n) => inFunction(repeat(n, (i) => `let c${i} = |x: u32| x + seed; c${i}(1);`)),
  "early-returns": (n) => asItems(`pub fn all(x: Option<u8>) -> Option<u8> {\n${repeat(n, () => "x?;")}\nx }`),
  "fallible-lets": (n) =>
    asItems(`pub fn all(x: Option<u8>) -> Option<u8> {\n${repeat(n, (i) => `let _v${i} = x?;`)}\nx }`),
  "late-lets": (n) =>
    inFunction(`loop {\n${repeat(n, (i) => `let _v${i}; if seed == ${i} { break } _v${i} = seed;`)} }`),
  "returning-ifs": (n) => inFunction(`${repeat(n, (i) => `if seed == ${i} { return ${i}; } else`)} {}`),
  "open-bounds": (n) => `fn show<T: Clone>(_: T) {}\n${inFunction(repeat(n, (i) => `show(${i});`))}`,
  captures: (n) =>
    inFunction(`${repeat(n, (i) => `let v${i} = seed;`)}\nlet _c = || {\n${repeat(n, (i) => `run(v${i});`)} };`),
  "held-borrows": (n) =>
    inFunction(
      `${repeat(n, (i) => `let v${i} = seed;`)}\nlet mut all = Vec::new();\n${repeat(n, (i) => `all.push(&v${i});`)}`,
    ),
  "branching-borrows": (n) =>
    inFunction(`let mut v = seed; let mut r = &0;\n${repeat(n, (i) => `if *r > ${i} { v += 1; r = &v; }`)}\nrun(*r);`),
  "reborrow-chain": (n) =>
    inFunction(`let mut v = seed; let r0 = &mut v;\n${repeat(n, (i) => `let r${i + 1} = &mut *r${i};`)}\n*r${n} = 1;`),
  "field-borrows": (n) =>
    asItems(
      `${bigStruct(n)}pub fn all(wide: &mut Wide) -> Vec<&mut u32> { vec![\n${repeat(n, (i) => `&mut wide.f${i},`)}\n] }`,
    ),
  "borrowing-closures": (n) =>
    inFunction(
      `let text = String::new();\n${repeat(n, (i) => `text.lines().any(|line| line.len() > ${i} && line == text);`)}`,
    ),
  guards: (n) =>
    inFunction(`let _ = match Some(&seed) {\n${repeat(n, (i) => `Some(v) if *v == ${i} => v,`)}\n_ => &0 };`),
  "borrow-errors": (n) => inFunction(`let mut v = seed;\n${repeat(n, (i) => `let r = &v; v += ${i}; run(*r + v);`)}`),
  "dangling-borrows": (n) =>
    inFunction(`let mut all = Vec::new();\n${repeat(n, () => "{ let v = seed; all.push(&v); }")}\nall.clear();`),
  loops: (n) => inFunction(repeat(n, (i) => `for i in 0..${i} { if i == seed { break; } }`)),
  "integer-match": (n) => inFunction(`let _ = match seed {\n${repeat(n, (i) => `${i} => ${i},`)}\n_ => 0 };`),
  "string-match": (n) => inFunction(`let _ = match "" {\n${repeat(n, (i) => `"k${i}" => Some(${i}),`)}\n_ => None };`),
  "enum-match": (n) =>
    asItems(
      `${bigEnum(n)}pub fn number(code: Code) -> u32 { match code {\n${repeat(n, (i) => `Code::V${i} => ${i},`)} } }`,
    ),
  "pair-match": (n) =>
    inFunction(`let _ = match (seed, seed) {\n${repeat(n, (i) => `(${i >> 3}, ${i & 7}) => ${i},`)}\n_ => 0 };`),
  "or-pattern": (n) =>
    inFunction(`let _ = match seed {\n${repeat(n, (i) => `| ${3 * i}..=${3 * i + 1}`)} => 1, _ => 0 };`),
  "method-chain": (n) => inFunction(`let _ = seed\n${repeat(n, (i) => `.wrapping_add(${i})`)};`),
  sum: (n) => inFunction(`let _ = ${repeat(n, () => "seed", "\n+ ")};`),
  conjunction: (n) => inFunction(`let _ = ${repeat(n, (i) => `seed != ${i}`, "\n&& ")};`),
  array: (n) => asItems(`pub static TABLE: [(u32, &str); ${n}] = [\n${repeat(n, (i) => `(${i}, "k${i}"),`)}\n];`),
  "untyped-array": (n) => inFunction(`let _table = [\n${repeat(n, (i) => `(-${i}, Some(${i}.0)),`)}\n];`),
  "vec-macro": (n) => inFunction(`let _table = vec![\n${repeat(n, (i) => `seed + ${i},`)}\n];`),
  enum: (n) => asItems(`#[derive(Clone, Copy, Debug, PartialEq)]\n${bigEnum(n)}`),
  struct: (n) =>
    `#[derive(Clone, Default, PartialEq)]\n${bigStruct(n)}` +
    inFunction(`let _wide = Wide {\n${repeat(n, (i) => `f${i}: seed,`)}\n};`),
  "field-uses": (n) =>
    asItems(`${bigStruct(n)}pub fn clear(wide: &mut Wide) {\n${repeat(n, (i) => `wide.f${i} = 0;`)}\n}`),
  "struct-pattern": (n) =>
    asItems(`${bigStruct(n)}pub fn open(wide: Wide) { let Wide {\n${repeat(n, (i) => `f${i}: _v${i},`)}\n} = wide; }`),
  "field-moves": (n) =>
    asItems(
      `pub struct Wide {\n${repeat(n, (i) => `f${i}: String,`)}\n}\n` +
        `pub fn take(wide: Wide) {\n${repeat(n, (i) => `drop(wide.f${i});`)}\n}`,
    ),
  functions: (n) => asItems(repeat(n, (i) => `/// Calls [f0].\npub fn f${i}(x: u32) -> u32 { f${i >> 1}(x) }`)),
  constants: (n) => asItems(`pub const C0: u32 = 0;\n${repeat(n, (i) => `pub const C${i + 1}: u32 = C${i} + 1;`)}`),
  "foreign-functions": (n) => asItems(`extern "C" {\n${repeat(n, (i) => `pub fn f${i}(x: *const u8) -> u32;`)}\n}`),
  "local-items": (n) => inFunction(repeat(n, (i) => `fn f${i}() {} f${i}();`)),
  modules: (n) => asItems(repeat(n, (i) => `pub mod m${i} { use super::run; pub fn f() -> u32 { run(1) } }`)),
  "inactive-items": (n) => asItems(repeat(n, (i) => `#[cfg(any())] fn f${i}() {}\npub fn f${i}() {}`)),
  "trait-impls": (n) =>
    asItems(
      `pub trait Id { fn id(&self) -> u32; }\n` +
        repeat(n, (i) => `pub struct S${i}; impl Id for S${i} { fn id(&self) -> u32 { S${i >> 1}.id() } }`),
    ),
  "const-impls": (n) =>
    asItems(
      "pub trait Id {} pub struct S<T, const N: usize>(T);\n" +
        repeat(n, (i) => `impl<T> Id for S<T, ${i}> {} impl<T> S<T, ${i}> { pub fn new() {} }`),
    ),
  "nested-structs": (n) => asItems(`${repeat(n, (i) => `pub struct S${i}(S${i + 1});`)} pub struct S${n};`),
  "from-impls": (n) =>
    asItems(
      "pub struct Any;\n" +
        repeat(
          n,
          (i) => `pub struct S${i}; impl From<S${i}> for Any { fn from(_: S${i}) -> Any { S${i >> 1}.into() } }`,
        ),
    ),
  methods: (n) =>
    asItems(`pub struct S;\nimpl S {\n${repeat(n, (i) => `pub fn m${i}(&self) { self.m${i >> 1}() }`)}\n}`),
  "inherent-impls": (n) =>
    asItems(`pub struct S;\n${repeat(n, (i) => `impl S { pub fn m${i}(&self) { self.m${i >> 1}() } }`)}`),
  "generic-impls": (n) =>
    asItems(
      "pub struct Reg<T>(T);\n" +
        repeat(n, (i) => `pub struct S${i}; impl Reg<S${i}> { pub fn read(&self) { self.read() } }`),
    ),
  "trait-methods": (n) =>
    asItems(
      `pub trait Api {\n${repeat(n, (i) => `fn m${i}(&self);`)}\n}\n` +
        `impl Api for u8 {\n${repeat(n, (i) => `fn m${i}(&self) { self.m${i >> 1}() }`)}\n}`,
    ),
  traits: (n) => asItems(repeat(n, (i) => `pub trait T${i} { fn m${i}(&self) { self.m${i}() } }`)),
  imports: (n) =>
    `mod all {\n${repeat(n, (i) => `pub struct S${i};`)}\n}\n${repeat(n, (i) => `use all::S${i};`)}\n` +
    inFunction(repeat(n / 2, (i) => `let _ = S${2 * i};`)),
  "import-list": (n) =>
    asItems(`mod all {\n${repeat(n, (i) => `pub struct S${i};`)}\n}\nuse all::{\n${repeat(n, (i) => `S${i},`)}\n};`),
  "module-imports": (n) => asItems(repeat(n, (i) => `pub mod m${i} { use super::run; pub fn f() {} }`)),
  "item-macros": (n) =>
    asItems(`macro_rules! unit { ($name:ident) => { pub struct $name; }; }\n${repeat(n, (i) => `unit!(S${i});`)}`),
  "statement-macros": (n) => inFunction(repeat(n, (i) => `assert!(seed != ${i}, "{seed}");`)),
  "items-in-a-macro": (n) =>
    asItems(
      `macro_rules! all { ($($it:item)*) => { $($it)* }; }\nall! {\n${repeat(n, (i) => `pub fn f${i}() -> u32 { ${i} }`)}\n}`,
    ),
  "type-errors": (n) => inFunction(repeat(n, (i) => `let _v${i}: bool = seed;`)),
  "name-errors": (n) => asItems(repeat(n, (i) => `pub fn f${i}(_: Missing${i}) { missing${i}(); }`)),
  "import-errors": (n) => asItems(repeat(n, (i) => `use self::missing${i};`)),
  "macro-errors": (n) => asItems(`macro_rules! none { () => {}; }\n${repeat(n, (i) => `none!(${i}); gone!(${i});`)}`),
  "field-errors": (n) => asItems(`pub struct Wide {\n${repeat(n, (i) => `pub Field${i}: Missing${i >> 1},`)}\n}`),
  "method-errors": (n) => inFunction(repeat(n, (i) => `seed.missing${i}();`)),
  "macro-warnings": (n) =>
    inFunction(
      `macro_rules! all { ($($it:tt)*) => { $($it)* }; }\nall! {\n${repeat(n, (i) => `let v${i} = seed;`)}\n}`,
    ),
  "syntax-errors": (n) => asItems(repeat(n, (i) => `pub fn f${i}() { gone(); let _ = 1 +; }`)),
  warnings: (n) => inFunction(repeat(n, (i) => `let mut Unused${i} = seed;`)),
  "doc-comment": (n) => asItems(`/// \`\`\`\n${repeat(n, (i) => `/// let v${i} = ${i};`)}\n/// \`\`\`\npub struct S;`),
  comments: (n) => inFunction(repeat(n, (i) => `// Line ${i}.`)),
  regions: (n) => asItems(repeat(n, (i) => `// region: r${i}\npub struct S${i};\n// endregion`)),
  "format-string": (n) => inFunction(`println!("${repeat(n, () => "{seed}\\t")}");`),
  "one-line": (n) => asItems(repeat(n, (i) => `pub fn f${i}(x: u32) -> u32 { let é = x; é + ${i} }`, " ")),
};

const DEEP = {
  "nested-blocks": (n) => inFunction(nest(n, "{ let _v = seed;\n", "", "}\n")),
  "nested-ifs": (n) => inFunction(nest(n, "if seed > 0 {\n", "", "}\n")),
  "nested-loops": (n) => inFunction(nest(n, "while seed > 0 { let _v = seed;\n", "", "}\n")),
  "nested-closures": (n) => inFunction(nest(n, "let _c = || {\n", "seed", "};\n")),
  "nested-adapters": (n) =>
    inFunction(`let all = [seed]; let _ = all.iter()\n${repeat(n >> 3, () => ".map(|v| v)")}.count();`),
  "nested-references": (n) => inFunction(`let _v = ${nest(n, "&(", "seed", ")")};`),
  "nested-calls": (n) => inFunction(`let _ = ${nest(n, "run(", "seed", ")")};`),
  "nested-values": (n) => inFunction(`let _v = ${nest(n, "Some(", "seed", ")")};`),
  "nested-types": (n) => asItems(`pub fn take(_: ${nest(n, "Option<", "u32", ">")}) {}`),
  "nested-patterns": (n) => inFunction(`let ${nest(n, "(", "_v", ",)")} = ${nest(n, "(", "seed", ",)")};`),
  "nested-modules": (n) => asItems(nest(n, "pub mod m { pub fn f(_: u32) {}\n", "", "}\n")),
};

const sized = (shapes, size) => Object.entries(shapes).map(([name, write]) => [name, { write, size }]);

/** Each is measured at `size` and at four times that, which for nesting is just under the limit. */
export const SHAPES = Object.fromEntries([...sized(LONG, 2500), ...sized(DEEP, 248)]);

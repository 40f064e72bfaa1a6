import { describe, expect, test } from "vitest";
import {
  attributeName,
  evaluateCfg,
  evaluateString,
  expandBuiltinDerive,
  parseAttribute,
  parseFormatString,
  prettyPrint,
  splitArguments,
  synthesised,
} from "../../src/macros";
import { builtin, contextWith, mapDown, normal, originAt, spaced, withMarks } from "./support";

const { cfg } = contextWith();

describe("function-like built-ins", () => {
  test.each([
    ["concat", `"a\\n", 'b', 0x10u8, -1.5, true, ‹er"c"›, stringify!(x::y  z)`, '"a\\nb16-1.5truecx::y z"'],
    ["concat", 'env!("OUT_DIR"), "/", $crate#core::module_path!()', '"/out/app::net"'],
    ["concat_bytes", "b'a', b\"b\", [1, 2], [0; 2]", 'b"\\x61\\x62\\x01\\x02\\x00\\x00"'],
    ["stringify", "‹tVec<u8>›", '"Vec<u8>"'],
    ["option_env", '"OUT_DIR"', '$crate#core::option::Option::Some("/out")'],
    ["option_env", '"toString"', "$crate#core::option::Option::None::<&'static str>"],
    ["include_str", '"note.txt"', '"say \\"hi\\"\\n"'],
    ["file", "", '"src/net.rs"'],
    ["cfg", 'all(unix, feature = "std")', "true"],
    ["cfg_select", "windows => { mod a; } unix => { mod b; } _ => { mod c; }", "mod b;"],
    ["cfg_select", "windows => f::<A, B>(), _ => 1 + 2,", "1 + 2"],
    ["pattern_type", "*const T is !null", "*const T"],
    ["core_panic", '"{}", 1', '$crate#core::panic::panic_2021!("{}", 1)'],
    ["assert", 'f(|a, b| a), "{}", 1', 'if !(f(|a, b| a)) { $crate#core::panic::panic_2021!("{}", 1) }'],
    [
      "format_args",
      '"{} {a} {b:w$.p$} {{c}} \\u{d}", |x, y| x, a = 1',
      'builtin # format_args("{} {a} {b:w$.p$} {{c}} \\u{d}", |x, y| x, "a" = 1, b, w, p)',
    ],
    ["format_args", 'concat!("{a}", "{}"), 1,', 'builtin # format_args("{a}{}", 1)'],
    ["format_args", '‹e"{type} {self}"›', 'builtin # format_args("{type} {self}", r#type, self)'],
    [
      "asm",
      '"", a = in(reg) x + 1, inout("eax") y => z, out(reg) _, sym f, options(nostack)',
      "builtin # asm(x + 1, y, z, f)",
    ],
    ["asm", '"", const 1, options(att_syntax, noreturn)', "builtin # asm_noreturn(1)"],
  ])("%s!(%s)", (name, input, expected) => {
    const expansion = builtin(name, input);
    expect([spaced(expansion.text), expansion.error]).toEqual([normal(expected), undefined]);
  });

  test.each([
    ["compile_error", 'concat!("no ", "way")', "no way"],
    ["include_str", '"gone.txt"', "cannot read `gone.txt`"],
    ["concat", "a", "expected a literal"],
    ["cfg_select", "windows => {}", "none of the predicates in this `cfg_select` evaluated to true"],
    ["format_args", '"{a"', "expected `}` in format string"],
  ])("%s!(%s) fails", (name, input, error) => expect(builtin(name, input).error).toBe(error));

  test("panics follow the edition of the call", () => {
    expect(builtin("std_panic", "x", { edition: 2018 }).text).toBe("$crate#std::panic::panic_2015!(x)");
  });

  test("an include path needs `OUT_DIR`", () => {
    const input = '(concat!(env!("OUT_DIR"), "/a.rs"))';
    expect(evaluateString(input, contextWith())).toBe("/out/a.rs");
    expect(evaluateString(input, contextWith({ env: {} }))).toBeUndefined();
  });

  test("arguments expand through the user's macros, but not for ever", () => {
    const expandNested = (path: string) =>
      ({ name: synthesised('concat!("a", 1)'), endless: synthesised("concat!(endless!(), endless!())") })[path];
    expect(builtin("concat", "name!()", { expandNested }).text).toBe('"a1"');
    expect(builtin("concat", "endless!()", { expandNested }).error).toMatch(/recursion limit/);
  });

  test("a captured name comes from inside the literal", () => {
    const expansion = builtin("format_args", '"\\n{name}"');
    const capture = expansion.text.lastIndexOf("name");
    expect(originAt(expansion, capture)).toEqual({ from: "input", start: 5, end: 9 });
    expect(mapDown(expansion, "input", 6)).toContainEqual({ start: capture, end: capture + 4 });
  });

  test("format strings number their implicit arguments", () => {
    const { placeholders } = parseFormatString('r#"{:.*} {0:}>#08x?} {:e}"#')!;
    expect(placeholders).toMatchObject([
      { precision: { index: 0 }, value: { index: 1 } },
      { value: { kind: "index", index: 0 }, style: "x?" },
      { value: { index: 2 }, style: "e" },
    ]);
  });
});

describe("derives", () => {
  const derive = (name: string, item: string, full = false) =>
    expandBuiltinDerive(name, withMarks(item), { coreTag: "c", cfg, full })!;

  test.each([
    ["Copy", "#[a] pub(crate) struct S;", "impl $crate#c::marker::Copy for S {}"],
    [
      "Eq",
      "struct S<'a: 'b, T: A<B = u8> = u8, const N: usize = 1, #[cfg(no)] U>(Vec<T::B>, #[cfg(no)] T::C) where T: D,;",
      "impl<'a: 'b, T: A<B = u8>, const N: usize> $crate#c::cmp::Eq for S<'a, T, N> where T: $crate#c::cmp::Eq, T::B: $crate#c::cmp::Eq, T: D {}",
    ],
    ["Default", "‹vpub› enum E<T> { #[default] A, B(T) }", "impl<T> $crate#c::default::Default for E<T> {}"],
    ["From", "struct S(u8);", "impl $crate#c::convert::From<u8> for S {}"],
  ])("%s on %s", (name, item, expected) => expect(spaced(derive(name, item).text)).toBe(normal(expected)));

  test("the name leads back to the type", () => {
    const expansion = derive("Clone", "struct Name;");
    expect(originAt(expansion, expansion.text.indexOf("Name"))).toEqual({ from: "input", start: 7, end: 11 });
  });

  test("other items are refused", () =>
    expect(derive("Clone", "fn f() {}").error).toMatch(/only be applied to structs/));

  test("methods are written on request", () => {
    const { text } = derive("PartialEq", "enum E<T> { A = 1 << 2, B(T), #[cfg(no)] C, D { x: Map<u8, u8> } }", true);
    expect(prettyPrint(text, () => "core")).toBe(`\
impl<T> core::cmp::PartialEq for E<T>
where T: core::cmp::PartialEq,
{
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::A, Self::A) => true,
            (Self::B(self_0), Self::B(other_0)) => self_0 == other_0,
            (Self::D { x: self_x }, Self::D { x: other_x }) => self_x == other_x,
            _ => false,
        }
    }
}`);
  });
});

describe("attributes", () => {
  test.each([
    ["(unix)", true],
    ['(feature = "alloc")', false],
    ['(all(not(windows), any(feature = ‹l"std"›, false),))', true],
    ["(‹mall()›)", true],
    ["(any())", false],
    ["(unix, unix)", false],
  ])("cfg%s is %s", (args, expected) => expect(evaluateCfg(withMarks(args), cfg)).toBe(expected));

  test("cfg_attr nests, and `unsafe` is unwrapped", () => {
    const text = '#![cfg_attr(unix, a :: b(c), cfg_attr(no, d), unsafe(e = "\\x41"))]';
    expect(parseAttribute(text, cfg)).toEqual([
      { path: "a::b", args: "(c)", argsStart: 24, start: 18, end: 27 },
      { path: "e", value: "A", rawValue: '"\\x41"', argsStart: 57, start: 53, end: 63 },
    ]);
  });

  test("invisible groups are seen through", () => {
    expect(parseAttribute(withMarks('#[‹mpath = ‹e"a.rs"››]'), cfg)).toMatchObject([{ path: "path", value: "a.rs" }]);
    expect(["#[ doc = x]", "#![‹minline›]", "#[doc::x]"].map(withMarks).map(attributeName)).toEqual([
      "doc",
      "inline",
      "",
    ]);
  });

  test("arguments split at their own commas", () => {
    expect(splitArguments("(a::B, c(d, e),)")).toEqual([
      { text: "a::B", start: 1, end: 5 },
      { text: "c(d, e)", start: 7, end: 14 },
    ]);
  });
});

test("printing spaces operators by their role, and shows the groups that matter", () => {
  const text =
    "fn f<T>(a:&mut Vec<T>)->u8{/// Doc.\n#[x]let b=«1+2»*-g(«3+4»,|c,d|!c);if a<b{m![0..1]}else{*a?.b::<u8>()}}";
  expect(prettyPrint(withMarks(text), String)).toBe(`\
fn f<T>(a: &mut Vec<T>) -> u8 {
    /// Doc.
    #[x]
    let b = (1 + 2) * -g(3 + 4, |c, d| !c);
    if a < b {
        m![0..1]
    } else {
        *a?.b::<u8>()
    }
}`);
});

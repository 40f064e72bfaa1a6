/** A real proc-macro crate and build script, compiled by cargo and used through the server. */
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { TestClient, hasCargo, positionAt } from "../support/lsp-client";

const MACROS = `
use proc_macro::{TokenStream, TokenTree};

#[proc_macro_derive(Named, attributes(rename))]
pub fn named(item: TokenStream) -> TokenStream {
    let name = item.into_iter().skip_while(|tree| tree.to_string() != "struct").nth(1).unwrap();
    let mut output: TokenStream = "impl".parse().unwrap();
    output.extend([name.clone()]);
    output.extend(format!("{{ fn name() -> &'static str {{ \\"{name}\\" }} }}").parse::<TokenStream>());
    output
}

/// Gives up on a dangling dot, as a macro that parses its input would.
fn require_valid(tokens: TokenStream) {
    let mut after_dot = false;
    for tree in tokens {
        assert!(!after_dot || matches!(&tree, TokenTree::Ident(word) if word.to_string() != "let"), "expected a name");
        after_dot = tree.to_string() == ".";
        if let TokenTree::Group(group) = tree {
            require_valid(group.stream());
        }
    }
    assert!(!after_dot, "expected a name");
}

#[proc_macro_attribute]
pub fn provide(name: TokenStream, item: TokenStream) -> TokenStream {
    require_valid(item.clone());
    let mut output: TokenStream = "fn".parse().unwrap();
    output.extend(name);
    output.extend("() {}".parse::<TokenStream>());
    output.extend(item);
    output
}

#[proc_macro_attribute]
pub fn refuse(_: TokenStream, _: TokenStream) -> TokenStream { panic!("not today") }

#[proc_macro]
pub fn chatty(input: TokenStream) -> TokenStream {
    println!("\\n{{\\"noise\\": 1}}\\nmore noise");
    input
}

#[proc_macro]
pub fn leave(_: TokenStream) -> TokenStream { std::process::exit(3) }

#[proc_macro]
pub fn linger(_: TokenStream) -> TokenStream { loop { std::thread::park() } }
`;

const BUILD_SCRIPT = `
fn main() {
    std::fs::write(std::env::var("OUT_DIR").unwrap() + "/made.rs", "pub fn made() {}").unwrap();
    println!("cargo:rustc-cfg=scripted");
    println!("cargo:rustc-env=GREETING=hello");
}`;

describe.skipIf(!hasCargo)("with compiled macros", () => {
  let client: TestClient;

  beforeAll(async () => {
    const manifest = (name: string) => `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "2021"\n`;
    client = await TestClient.start({
      "Cargo.toml": `${manifest("app")}[dependencies]\nhelp = { path = "help" }\n[workspace]\n`,
      "build.rs": BUILD_SCRIPT,
      "src/lib.rs": "",
      "help/Cargo.toml": `${manifest("help")}[lib]\nproc-macro = true\n`,
      "help/src/lib.rs": MACROS,
    });
    client.open("src/lib.rs");
    expect(await client.loaded()).toMatchObject({ health: "ok" });
  });
  afterAll(() => client.stop());

  function ask(method: string, text: string) {
    client.edit("src/lib.rs", text.replace("$0", ""));
    const position = positionAt(text, text.indexOf("$0"));
    return client.request(method, { textDocument: { uri: client.uri("src/lib.rs") }, position });
  }
  const expansion = async (text: string) => (await ask("rust-analyzer/expandMacro", text))?.expansion;
  async function definition(text: string) {
    const [{ uri, range }] = [await ask("textDocument/definition", text)].flat();
    return `${uri.split("/").at(-1)}:${range.start.line}:${range.start.character}`;
  }

  test("a derive runs", async () => {
    expect(await ask("rust-analyzer/expandMacro", "#[derive(Clone, help::Na$0med)] #[rename] struct Point;")).toEqual({
      name: "Named",
      expansion: 'impl Point {\n    fn name() -> &\'static str {\n        "Point"\n    }\n}',
    });
  });

  test("a macro is given the doc comments above its attribute", async () => {
    expect(await expansion("/// Adds.\n#[help::pro$0vide(g)] fn f() {}")).toBe(
      'fn g() {}\n#[doc = " Adds."]\nfn f() {}',
    );
  });

  test("a name that an attribute macro defines leads back to its argument", async () => {
    expect(await definition("#[help::provide(extra)]\nfn f() { ex$0tra(); }")).toBe("lib.rs:0:16");
  });

  test("typing under an attribute macro keeps its expansion", async () => {
    expect(await definition("#[help::provide(extra)]\nfn f(a: u8) {\n a.\n let b = ex$0tra().\n}")).toBe("lib.rs:0:16");
  });

  test("a panic is reported, and the item is analysed as written", async () => {
    expect(await expansion("#[help::ref$0use] fn f() {}")).toMatch(/not today/);
    expect(await definition("#[help::refuse]\nfn f(a: u8) { $0a; }")).toBe("lib.rs:1:5");
  });

  test("printing does not disturb the replies", async () => {
    expect(await expansion("help::chat$0ty! { struct S; }")).toBe("struct S;");
  });

  test.each([
    ["leave", /ended|exit/],
    ["linger", /did not|time/],
  ])("after `%s!` the process is replaced", async (name, error) => {
    expect(await expansion(`help::$0${name}!();`)).toMatch(error);
    expect(await expansion(`help::chat$0ty! { struct ${name}; }`)).toBe(`struct ${name};`);
  });

  test.each([
    ["#[help::refuse]\nfn f() -> u8 { unknown }", "help::refuse", /not today/],
    ["fn f() { help::leave!(); unknown; }", "help::leave", /ended|exit/],
    ["help::linger!();", "help::linger", /did not|time/],
  ])("%j gives one diagnostic, at the call", async (text, name, message) => {
    client.edit("src/lib.rs", text);
    const { items } = await client.request("textDocument/diagnostic", {
      textDocument: { uri: client.uri("src/lib.rs") },
    });
    const [start, end] = [0, name.length].map((shift) => positionAt(text, text.indexOf(name) + shift));
    expect(items).toMatchObject([
      { code: "macro-error", range: { start, end }, message: expect.stringMatching(message) },
    ]);
  });

  test("the build script's files, cfgs and variables are seen", async () => {
    const text = 'include!(concat!(env!("OUT_DIR"), "/made.rs"));\n#[cfg(scripted)] fn f() { ma$0de() }';
    expect(await definition(text)).toBe("made.rs:0:7");
    expect(await expansion('const A: &str = e$0nv!("GREETING");')).toBe('"hello"');
  });
});

import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { docComments, isExpr, isPat, isStmt, parse, rangeWithDocs, syntaxErrors, tryParse } from "../../src/syntax";
import { SCHEMA } from "../../src/syntax/generated/schema";
import { bracketed, withErrors, withGroups } from "./support";

const tour = fs.readFileSync(new URL("tour.rs", import.meta.url), "utf8");
const unbracketed = (text) => text.replace(/[⟦⟧]/g, "");
const first = (text, kind, entry = "file") => parse(withGroups(text), entry).descendantsOfKind(kind)[0];

test.each([tour, tour.replaceAll("\n", "\r\n"), `\ufeff${tour}`])(
  "the tour has no errors, however it is saved (%#)",
  (text) => {
    expect(withErrors(text)).toBe(text);
  },
);

test("the tour holds every kind of node that a file can, and each field reads something somewhere", () => {
  const nodes = parse(tour, "file").descendants();
  const absent = SCHEMA.map(([kind]) => kind).filter((kind) => !nodes.some((node) => node.kind === kind));
  expect(absent.join(" ")).toBe(
    "MacroItems MacroStmts ExprRoot TypeRoot PatRoot Error Missing GroupExpr GroupPat ParenPat GroupType",
  );
  const structural = SCHEMA.filter(([kind]) => !absent.includes(kind)).flatMap(([kind, fields]) =>
    fields
      .filter(([, how]) => ["nth", "all", "computed", "which", "before"].includes(how))
      .map(([name]) => [kind, name]),
  );
  const isRead = (value) => value !== undefined && value.length !== 0;
  expect(structural.filter(([kind, name]) => !nodes.some((node) => node.kind === kind && isRead(node[name])))).toEqual([
    ["BuiltinExpr", "args"],
  ]);
});

test.each([
  "⟦a = ⟦b += ⟦⟦c || ⟦d && ⟦e == ⟦f | ⟦g ^ ⟦h & ⟦i << ⟦j + ⟦k * l⟧⟧⟧⟧⟧⟧⟧⟧⟧..m⟧⟧⟧",
  "⟦⟦a - b⟧ - ⟦⟦-⟦⟦c.d()⟧?⟧⟧ as u8⟧⟧",
  "⟦⟦⟦t.0⟧.1⟧.2⟧",
  "⟦&⟦&mut ⟦*⟦⟦a[0]⟧(1)⟧⟧⟧⟧",
  "⟦|x| ⟦return ⟦x + 1⟧⟧⟧",
  "⟦if ⟦⟦let A = ⟦b == c⟧⟧ && d⟧ ⟦{}⟧⟧",
  "⟦for i in ⟦0..⟧ ⟦{ i }⟧⟧",
  "⟦match a { _ => ⟦{}⟧ -1 => b }⟧",
  "⟦match a { 0 => ⟦⟦m! {}⟧ - 1⟧, 1 => ⟦⟦m! {}⟧[0]⟧, 2 => ⟦⟦m! {}⟧ && b⟧, 3 => ⟦m! {}⟧, _ => ⟦⟦m! {}⟧ | 1⟧ }⟧",
  "⟦{ ⟦m! {}⟧ ⟦-1⟧; ⟦⟦⟦m! {}⟧.a()⟧ - 1⟧; ⟦⟦m! {}⟧?⟧ }⟧",
  "⟦'a: while ⟦break 'a⟧ ⟦{}⟧⟧",
  "⟦if ⟦a && ⟦break⟧⟧ ⟦{}⟧ else ⟦{}⟧⟧",
  "⟦match ⟦break⟧ { _ => ⟦break ⟦{ 1 }⟧⟧ }⟧",
  "⟦for a in ⟦continue 'b⟧ ⟦{}⟧⟧",
  "⟦if ⟦(⟦break ⟦{}⟧⟧)⟧ ⟦{}⟧⟧",
  "⟦if ⟦return ⟦{}⟧⟧ ⟦{}⟧⟧",
  "⟦⟦a as usize⟧ << 2⟧",
  "⟦⟦(⟦a.b⟧)⟧()⟧",
  "⟦⟦«⟦1 + 2⟧»⟧ * 3⟧",
  "⟦$crate#a_1::f(\u0003e1\u0004, $crate :: X)⟧",
])("expression %s", (expected) => {
  const root = tryParse(withGroups(unbracketed(expected)), "expression");
  const isCompound = (node) => isExpr(node) && node.kind !== "PathExpr" && node.kind !== "Literal";
  expect(bracketed(root, isCompound)).toBe(withGroups(expected));
});

test.each([
  "⟦match a {}⟧ ⟦-1;⟧ ⟦{}⟧ ⟦(a, b) = c;⟧ ⟦if a {}⟧ *b",
  "⟦match a {}.b();⟧ ⟦unsafe {}?;⟧ ⟦loop {};⟧ loop {}",
  "⟦m! {}⟧ ⟦#[a] n!();⟧ ⟦const A: u8 = 1;⟧ ⟦const {}⟧ m! {}",
  "⟦{}⟧ || 1",
  "⟦if a {}⟧ ⟦<<A as B>::C as D>::e();⟧ ⟦{}⟧ &&f",
])("statements %s", (expected) => {
  expect(
    bracketed(tryParse(unbracketed(expected), "statements"), (node) => isStmt(node) && node.kind !== "MacroCall"),
  ).toBe(expected);
});

test.each(["⟦⟦a @ ⟦⟦1⟧..=⟦2⟧⟧⟧ | ⟦&mut ⟦(⟦b⟧)⟧⟧⟧", "⟦⟦«⟦-1⟧»⟧..=⟦«⟦A::B⟧»⟧⟧"])("pattern %s", (expected) => {
  expect(bracketed(tryParse(withGroups(unbracketed(expected)), "pattern"), isPat)).toBe(withGroups(expected));
});

test("an invisible group as a generic argument is a type unless it cannot be", () => {
  const { args } = first(
    "A<«&'a mut [u8; 1]», «B<1>», «*const T», «1», «N + 1», «-N», «{ N }», ««2»»>",
    "GenericArgList",
    "type",
  );
  expect(args.map((arg) => arg.kind[0]).join("")).toBe("TTTCCCCC");
});

test("Rust 2015 has fewer keywords, bare trait objects and anonymous parameters", () => {
  const text =
    "trait T { fn f(&self, u8, &str, x: Map<A, B>, Box<A + Send>) { let async = dyn(try!(a.await), gen); } }";
  expect(withErrors(text, "file", 2015)).toBe(text);
  const { params } = parse(text, "file", 2015).descendantsOfKind("ParamList")[0];
  expect(params.map((param) => param.type.text)).toEqual(["u8", "&str", "Map<A, B>", "Box<A + Send>"]);
  expect(syntaxErrors(parse(text, "file", 2018))).not.toEqual([]);
});

describe("the tree", () => {
  test("typed fields", () => {
    expect(first("impl<T> !A for B {}", "Impl")).toMatchObject({
      isNegative: true,
      trait: { text: "A" },
      selfType: { text: "B" },
    });
    expect(first("impl B {}", "Impl").trait).toBeUndefined();
    expect(first("pub /* const */ unsafe fn r#in() {}", "Fn")).toMatchObject({
      isConst: false,
      isUnsafe: true,
      name: { ident: "in" },
    });
    expect(first("&mut x", "RefPat", "pattern")).toMatchObject({ isMut: true, pat: { isMut: false } });
    expect(first("..=b", "RangeExpr", "expression")).toMatchObject({
      op: "..=",
      lower: undefined,
      upper: { text: "b" },
    });
    expect(first("a..", "RangeExpr", "expression")).toMatchObject({ lower: { text: "a" }, upper: undefined });
    expect(first("#[unsafe(a :: b(c))] fn f() {}", "Attr")).toMatchObject({ pathText: "a::b", content: "a :: b(c)" });
  });

  test("a body is parsed only when its inside is touched", () => {
    const [fn] = parse("#[inline] fn f() { g(1) }", "file").items;
    expect([fn.body.text, fn.body.modifier, fn.body.attrs, fn.innerAttrs, docComments(fn)]).toEqual([
      "{ g(1) }",
      undefined,
      [],
      [],
      [],
    ]);
    expect(fn.body.isUnparsed).toBe(true);
    expect(
      fn
        .tokenAt(21)
        .parent.ancestors()
        .map((node) => node.kind)
        .join(" "),
    ).toBe("Literal ArgList CallExpr BlockExpr Fn SourceFile");
  });

  test("tokens link up across nodes, and split where the grammar splits them", () => {
    const root = parse("A<B<u8>>", "type");
    expect(root.tokens().map((token) => token.text)).toEqual(["A", "<", "B", "<", "u8", ">", ">"]);
    expect([root.tokenAt(4, "left").text, root.tokenAt(4).text, root.tokenAt(4).next.start]).toEqual(["<", "u8", 6]);
    const file = parse(tour, "file");
    const backwards = [];
    for (let token = file.lastToken; token; token = token.previous) backwards.unshift(token.text);
    expect(backwards.join("")).toBe(tour);
  });

  test("doc comments", () => {
    const text = "//! file\n\n// apart\n\n// near\n/// one\n#[a]\n/** two */\n//// no\nmod m { //! three\n}";
    const file = parse(text, "file");
    expect(docComments(file).map((doc) => doc.content)).toEqual([" file"]);
    expect(docComments(file.items[0]).map((doc) => doc.content)).toEqual([" one", " two ", " three"]);
    expect(rangeWithDocs(file.items[0]).start).toBe(text.indexOf("// near"));
  });
});

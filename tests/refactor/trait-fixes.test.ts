import { test } from "vitest";
import { checkAssist } from "../support/assists";
import { testFixes } from "../support/fixes";
import { MENDED, NOT_OFFERED } from "./trait-fix-programs";

testFixes(MENDED, NOT_OFFERED);

const SHOW_SEAT = '//- /lib.rs\nmod hall;\nfn f(a: hall::Seat) { println!("{:?}", $0a); }\n';

test("a derive goes into the type's file", () => {
  checkAssist(
    "derive_missing_trait",
    `${SHOW_SEAT}//- /hall.rs\n/// In a row.\n#[repr(C)]\npub struct Seat(u8);`,
    "//- /hall.rs\n/// In a row.\n#[derive(Debug)]\n#[repr(C)]\npub struct Seat(u8);",
  );
});

test("an impl goes into the type's file, with paths that hold there", () => {
  checkAssist(
    "implement_missing_trait",
    `${SHOW_SEAT}//- /hall.rs\nuse std::fmt;\n\npub struct Seat(u8);`,
    `//- /hall.rs
use std::fmt;

pub struct Seat(u8);

impl fmt::Debug for Seat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        \${0:todo!()}
    }
}`,
  );
});

test("a new where clause takes lines of its own", () => {
  checkAssist(
    "add_missing_bound",
    "fn g(_: impl Copy) {}\nfn f<I: Iterator>(a: I::Item) {\n    g($0a)\n}",
    "fn g(_: impl Copy) {}\nfn f<I: Iterator>(a: I::Item)\nwhere\n    I::Item: Copy,\n{\n    g(a)\n}",
  );
});

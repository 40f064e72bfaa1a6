import { expect, test } from "vitest";
import { completions } from "../../../src/ide/completion";
import { complete } from "../../support/completion";

const PROGRAM = `#![allow(unused)]
use std::{fmt::{self, Debug}, vec::*};
#[derive(Clone)] #[cfg(all(unix, a = "b"))]
pub(crate) enum E<'a, T: ?Sized> { A(&'a T), B { é: [u8; 2] } }
trait K<const N: usize> { type T; fn k(self, _: Self::T) -> impl Debug; }
impl K<1> for u8 { type T = (); }
macro_rules! m { ($e:expr) => { $e }; }
async fn f(r#in: (u8, char)) -> Option<u8> {
    'l: while let E::B { é, .. } = m!(<u8>::from(r#in.0)) { break 'l; }
    println!("{é} {}", |x| x.await? as u8, 'c');
}`;

test("a program cut off after any token completes, with edits that keep clear of the word", () => {
  const { fixture, config } = complete("$0");
  let answered = 0;
  for (const { index: offset } of PROGRAM.matchAll(/(?<=\S)(?!\w)|(?<=[.:'({])/g)) {
    const text = PROGRAM.slice(0, offset);
    fixture.write(fixture.file, text);
    const found = completions(fixture.db, { file: fixture.file, offset }, config);
    if (found?.items.length) answered++;
    const overlapping = found?.items.filter(({ edits = [], start = found.range.start }) =>
      edits.some((edit) => edit.end > start && edit.start < found.range.end),
    );
    expect(overlapping ?? [], text).toEqual([]);
  }
  expect(answered).toBeGreaterThan(100);
});

import { test } from "vitest";
import { rust } from "../support/fixture";
import { checkTypes } from "./check";

test("errors are found where they are", () => {
  checkTypes(rust`
    mod m { pub struct S { pub open: u8, closed: u8 } impl S { fn secret(&self) {} } }
    struct P { x: u8, y: u8 }
    fn two(_: u8, _: char) {}
    fn main(s: m::S, p: P) -> u8 {
      let _: u8 = "text"; //! mismatch
      let _: u8 = None; //! mismatch
      1u8 + 1u16; //! mismatch
      s.absent(); //! unresolvedMethod
      s.absent; //! unresolvedField
      s.closed; //! privateField
      s.secret(); //! privateItem
      P::absent(); //! unresolvedAssociatedItem
      absent(); //! unresolvedPath
      two('x'); //! argumentCount
      P { x: 1 }; //! missingFields
      P { x: 1, z: 2, ..p }; //! noSuchField
      let Some(_, _) = Some(1); //! argumentCount
      let (_, _) = 1u8; //! mismatch
      p(); //! notCallable
      *p; //! notDereferenceable
      if true { 'x' } else { 1 } //! mismatch
    }`);
});

test("nothing follows from what is unknown", () => {
  checkTypes(rust`
    struct S;
    impl Missing for S { fn f() { u8::from_that_trait(); } }
    fn bounded<T: Missing>(t: T) { t.anything(); }
    fn main(unknown: Missing, list: Vec<Missing>) -> u8 {
      unknown.method().field;
      list.absent();
      let _: u8 = unknown;
      let mut filled = Vec::new();
      unknown.fill(&mut filled);
      filled.push(&String::new());
      filled.push("text");
      if let Some(inner) = unknown { *inner; }
      absent(|x| x.anything()); //! unresolvedPath
    }`);
});

test("a failed macro may have declared the missing member", () => {
  checkTypes(
    rust`
    struct S;
    impl S { absent!(); }
    fn main() { S.generated(); S::generated(); }`,
    { unknowns: true },
  );
});

import { test } from "vitest";
import { checkAssist, checkRefused } from "../../support/assists";
import { testAssist } from "../../support/one-line-assists";

const ITEMS = `
struct Guard<'a>(&'a u32);
impl Drop for Guard<'_> { fn drop(&mut self) {} }
impl Guard<'_> { fn get(&self) -> Option<u32> { None } }
struct Size { w: u32 }
enum Shape { Dot, Line(u32), Ring(u32), Text(String), Rect { w: u32 } }
fn lock(n: &u32) -> Guard<'_> { Guard(n) }
fn next(n: &mut u32) -> Option<u32> { None }
fn zero() -> u32 { 0 }
fn see(n: u32) {}
`;
const PARAMS = "o: Option<u32>, r: Result<u32, u8>, s: Shape, v: Vec<u32>, mut n: u32, b: bool, x: f32";
const body = (code) => `${ITEMS}fn f(${PARAMS}) {\n${code}\n}`;
const body2024 = (code) => `//- /lib.rs edition:2024\n${body(code)}`;
const items = (code) => code;

// prettier-ignore
{
testAssist("replace_if_let_with_match", body, [
  ["a chain", "$0if let Shape::Dot = s { see(0) } else if b { see(1) } else if let Shape::Line(k) = s { see(k) }",
    "match s { Shape::Dot => see(0), _ if b => see(1), Shape::Line(k) => see(k), _ => (), }"],
  ["a refutable field", "$0if let Some(1) = o { see(0) }", "match o { Some(1) => see(0), _ => (), }"],
  ["an else if", "if b {} else $0if let Ok(k) = r { see(k) }", "if b {} else { match r { Ok(k) => see(k), Err(_) => (), } }"],
  ["a value computed twice", "$0if let Some(1) = next(&mut n) {} else if let Some(2) = next(&mut n) {}"],
]);
testAssist("replace_if_let_with_match", body2024, [
  ["a let chain", "$0if let Some(k) = o && k > 1 { see(k) }", "match o { Some(k) if k > 1 => see(k), _ => (), }"],
  ["a lock released before the else", "$0if let Some(k) = lock(&n).get() {} else { see(0) }"],
]);
testAssist("replace_match_with_if_let", body, [
  ["a bool", "$0match n > 1 { false => see(0), true => {} }", "if n <= 1 { see(0) }"],
  ["comments", "$0match o {\n// found\nSome(k) => see(k),\n_ => (), // absent\n}", "// absent\nif let Some(k) = o { // found\nsee(k) }"],
  ["a loose scrutinee", "$0match b || b { true | false => {} _ => {} }"],
  ["both arms bind", "$0match r { Ok(k) => see(k), Err(e) => see(e as u32) }"],
  ["overlapping arms", "$0match n { 0 => see(1), k => see(k) }"],
  ["a guard before 2024", "$0match o { Some(k) if b => see(k), _ => {} }"],
]);
testAssist("convert_let_else_to_match", body, [
  ["mut and several variables", "$0let (Some(mut k), Ok(j)) = (o, r) else { return }; k += j;",
    "let (mut k, j) = match (o, r) { (Some(k), Ok(j)) => (k, j), _ => return, }; k += j;"],
  ["no variable", "$0let None = o else { return };", "match o { None => (), _ => return, }"],
  ["an extended temporary", "$0let Some(k) = &next(&mut n) else { return }; see(*k);"],
]);
testAssist("convert_match_to_let_else", body, [
  ["a shorthand field", "$0let mut k = match s { Shape::Rect { w } => w, _ => return }; k += 1;",
    "let Shape::Rect { w: mut k } = s else { return; }; k += 1;"],
  ["alternatives", "$0let k = match s { Shape::Line(a) | Shape::Ring(a) => a, _ => { return; } }; see(k);",
    "let (Shape::Line(k) | Shape::Ring(k)) = s else { return; }; see(k);"],
  ["a failure whose drop shows", "$0let k = match Err::<u32, _>(lock(&n)) { Ok(k) => k, Err(_) => return see(0) };"],
  ["the error is used", "$0let k = match r { Ok(k) => k, Err(e) => return see(e as u32) };"],
  ["the leaving arm comes first and overlaps", "$0let k = match n { 0 => return, k => k };"],
]);
testAssist("invert_if", body, [
  ["floats", "$0if x < 1.0 { see(0) } else { see(1) }", "if !(x < 1.0) { see(1) } else { see(0) }"],
  ["is_some", "$0if o.is_some() { see(0) } else {}", "if o.is_none() {} else { see(0) }"],
  ["a cast", "$0if n as u8 >= 1 { see(0) } else {}", "if !(n as u8 >= 1) {} else { see(0) }"],
  ["a record", "$0if !(Size { w: 1 }.w == n) { see(0) } else {}", "if (Size { w: 1 }.w == n) {} else { see(0) }"],
]);
testAssist("convert_to_guarded_return", body, [
  ["a loop", "for k in v { $0if k > 1 { see(k); } } see(0);", "for k in v { if k <= 1 { continue; } see(k); } see(0);"],
  ["code follows", "$0if b { see(0); } see(1);"],
  ["code follows the outer if", "if b { $0if b { see(0); } } see(1);"],
  ["a lock held by the condition", "$0if let Some(k) = lock(&n).get() { see(k); }"],
  ["a tail that borrows a local", "let m = 1; $0if b { see(lock(&m).get().unwrap()) }",
    "let m = 1; if !b { return; } see(lock(&m).get().unwrap());"],
]);
testAssist("merge_nested_if", body, [
  ["if let before 2024", "$0if let Some(k) = o { if k > 1 { see(k) } }"],
  ["an else", "$0if b { if n > 1 { see(0) } } else { see(1) }"],
]);
testAssist("merge_nested_if", body2024, [
  ["a let chain", "$0if let Some(k) = o { if k > 1 { see(k) } }", "if let Some(k) = o && k > 1 { see(k) }"],
]);
testAssist("merge_match_arms", body, [
  ["variables", "match s { $0Shape::Line(k) => see(k), Shape::Ring(k) => see(k), _ => {} }",
    "match s { Shape::Line(k) | Shape::Ring(k) => see(k), _ => {} }"],
  ["variables of two types", "match s { $0Shape::Line(k) => drop(k), Shape::Text(k) => drop(k), _ => {} }"],
  ["one name, two variables", "match s { $0Shape::Line(n) => see(n), Shape::Dot => see(n), _ => {} }"],
]);
testAssist("unmerge_match_arm", body, [
  ["variables and a guard", "match s { Shape::Line(k) $0| Shape::Ring(k) if b => see(k), _ => {} }",
    "match s { Shape::Line(k) if b => see(k), Shape::Ring(k) if b => see(k), _ => {} }"],
]);
testAssist("move_guard_to_arm_body", body, [
  ["falls through to the wildcard", "match o { Some(k) $0if k > 1 => see(k), None => {} _ => see(0) }",
    "match o { Some(k) => { if k > 1 { see(k) } else { see(0) } } None => {} _ => see(0) }"],
  ["falls through to a narrower arm", "match o { Some(k) $0if b => see(k), Some(1) => see(1), _ => {} }"],
  ["the fallback would be captured", "match o { Some(n) $0if n > 1 => {} _ => see(n) }"],
  ["the fallback needs the moved value", "match s { Shape::Text(t) $0if b => drop(t), _ => drop(s) }"],
]);
testAssist("move_arm_cond_to_match_guard", body, [
  ["a failed test must not fall through", "match o { Some(k) => $0if b { see(k) }, _ => see(0) }",
    "match o { Some(k) if b => see(k), Some(k) => {} _ => see(0) }"],
  ["the test changes a variable of the arm", "match o { Some(mut k) => $0if next(&mut k).is_some() {}, _ => {} }"],
]);
testAssist("apply_demorgan", body, [
  ["a negated chain", "let t = b && !(b $0&& n == 1 && !b);", "let t = b && (!b || n != 1 || b);"],
  ["a receiver", "let t = (b $0|| b && b).then_some(1);", "let t = (!(!b && !(b && b))).then_some(1);"],
]);
testAssist("replace_unwrap_with_match", body, [
  ["the start of a statement", "r.$0unwrap() + 1;", "(match r { Ok(it) => it, Err(_) => unreachable!(), }) + 1;"],
  ["through a reference", "let p = &o; p.$0unwrap();"],
]);
testAssist("replace_try_expr_with_match", items, [
  ["a converted error", "fn f(r: Result<(), u8>) -> Result<(), u32> { r$0?; Ok(()) }",
    "fn f(r: Result<(), u8>) -> Result<(), u32> { match r { Ok(it) => it, Err(err) => return Err(From::from(err)), }; Ok(()) }"],
  ["a closure", "fn f() { let g = |o: Option<u8>| Some(o$0?); }",
    "fn f() { let g = |o: Option<u8>| Some(match o { Some(it) => it, None => return None, }); }"],
  ["a deref coercion", "fn g(n: &u8) {} fn f(o: Option<Box<u8>>) -> Option<()> { g(&o$0?); None }"],
]);
testAssist("convert_for_loop_with_for_each", body, [
  ["continue", "$0for k in &v { if b { continue; } for _ in 0..*k { continue; } }",
    "v.iter().for_each(|k| { if b { return; } for _ in 0..*k { continue; } });"],
  ["a range", "$0for k in 0..n { see(k) }", "(0..n).for_each(|k| { see(k) });"],
  ["a variable without a value", "let mut last; $0for k in v { last = k; see(last); }"],
  ["a reborrow that is kept", "let mut p = &mut n; $0for k in v { p = &mut *p; }"],
  ["break", "$0for k in v { break; }"],
  ["return in a macro", "macro_rules! leave { () => { return } } $0for k in v { leave!(); }"],
]);
testAssist("convert_iter_for_each_to_for", body, [
  ["return", "(0..n).$0for_each(|k| { if b { return; } see(k) });", "for k in 0..n { if b { continue; } see(k) }"],
  ["return in an inner loop", "(0..n).$0for_each(|k| loop { return; });"],
  ["return in a labelled block", "(0..n).$0for_each(|k| 'a: { return; });"],
  ["a copy is changed", "(0..3).$0for_each(move |k| n += k); see(n);"],
]);
testAssist("convert_while_to_loop", body, [
  ["while let", "'a: $0while let Some(k) = next(&mut n) { continue 'a; }",
    "'a: loop { if let Some(k) = next(&mut n) { continue 'a; } else { break; } }"],
]);
testAssist("replace_with_lazy_method", body, [
  ["a function", "o.$0unwrap_or(zero());", "o.unwrap_or_else(zero);"],
  ["a result", "r.$0unwrap_or(zero());", "r.unwrap_or_else(|_| zero());"],
  ["a value whose drop shows", "None.$0unwrap_or(lock(&n));"],
  ["a change", "o.$0or(next(&mut n));"],
  ["a borrowed temporary", "v.first().$0unwrap_or(&zero());"],
]);
testAssist("replace_with_eager_method", body, [
  ["a function", "o.$0unwrap_or_else(zero);", "o.unwrap_or(zero());"],
  ["a panic", "o.$0unwrap_or_else(|| panic!());"],
  ["an overflow", "(n > 0).$0then(|| n - 1);"],
  ["the error is used", "r.$0unwrap_or_else(|e| e as u32);"],
]);
testAssist("remove_braces", body, [
  ["a return type", "let g = || -> u32 $0{ 1 };"],
  ["a jump", "match o { None => $0{ return; } _ => {} }", "match o { None => return, _ => {} }"],
]);
testAssist("unwrap_block", body, [
  ["an initializer", "let k = $0{ let j = 1; j + 1 }; see(k);", "let j = 1; let k = j + 1; see(k);"],
  ["an operand", "see($0{ n + 1 } * 2);", "see((n + 1) * 2);"],
  ["an else", "if b { return; } else $0{ see(1) } see(2);", "if b { return; } see(1); see(2);"],
  ["shadowing", "$0{ let n = 1; see(n); } see(n);"],
  ["a lock", "$0{ let g = lock(&n); } see(0);"],
  ["the loop's variable", "for k in v $0{ see(k); }"],
  ["break", "while b $0{ break; }"],
]);
}

test("moved blocks keep their comments and get their new depth, and strings keep theirs", () => {
  checkAssist(
    "convert_to_guarded_return",
    `
fn f(a: bool) {
    $0if a {
        // why
        let text = "one
        two";
        for _ in 0..2 {
            drop(text); // twice
        }
    }
}`,
    `
fn f(a: bool) {
    if !a {
        return;
    }
    // why
    let text = "one
        two";
    for _ in 0..2 {
        drop(text); // twice
    }
}`,
  );
});

test("a fallback whose function has effects stays eager", () => {
  const code = `
static mut CALLS: u32 = 0;
fn count() -> u32 { unsafe { CALLS += 1; CALLS } }
fn fallback() -> u32 { count() }
fn f(o: Option<u32>) { o.$0unwrap_or(fallback()); }`;
  checkRefused("replace_with_lazy_method", code, /`fallback` has side effects/);
});

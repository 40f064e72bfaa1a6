#![allow(dead_code, unreachable_patterns)]
const LIMIT: u8 = 1 << 4;
enum Never {}
enum Shape { Dot, Line(u8), Box { wide: bool, tall: bool } }
trait Source { type Error; }
impl Source for u8 { type Error = Never; }
struct Outcome<S: Source>(Result<u8, S::Error>);

fn enums(s: Shape, o: Option<Option<bool>>) {
    match s { Shape::Dot => {} } // E0004 Shape::Line(_); Shape::Box { .. }
    match &s { Shape::Dot | Shape::Line(_) | Shape::Box { wide: true, .. } => {} } // E0004 &Shape::Box { wide: false, .. }
    match s { Shape::Dot | Shape::Line(..) => {} Shape::Box { .. } => {} }
    match o { None | Some(None | Some(true)) => {} } // E0004 Some(Some(false))
    match o { None => {} Some(_) if true => {} } // E0004 Some(_)
    match s {} // E0004 Shape::Dot; Shape::Line(_); Shape::Box { .. }
}
fn tuples(a: bool, b: bool) {
    match (a, b) { (true, _) | (_, true) => {} } // E0004 (false, false)
    match (a, b) { (true, _) | (_, true) | (false, false) => {} }
}
fn numbers(n: u8, i: i8, z: usize, c: char, f: f32, s: &str) {
    match n { 0..=9 | 10..128 | 128.. => {} }
    match n { 0 | 2..=200 => {} } // E0004 1; 201..=u8::MAX
    match i { -128..0 | 1..=127 => {} } // E0004 0
    match z { 0 | 1.. => {} }
    match n { LIMIT.. => {} 1..LIMIT => {} } // E0004 0
    match c { '\0'..='\u{d7ff}' | '\u{e000}'..='\u{10ffff}' => {} }
    match f { 0.0 => {} } // E0004 _
    match s { "a" => {} } // E0004 &_
}
fn slices(s: &[bool], a: [bool; 2]) {
    match s { [] | [_] | [_, _, ..] => {} }
    match s { [] | [true, ..] | [.., true] => {} } // E0004 &[false]; &[false, .., false]
    match s { [_, ..] => {} } // E0004 &[]
    match a { [true, ..] | [.., true] => {} } // E0004 [false, false]
}
fn empty(r: Result<u8, Never>, behind: &Result<u8, Never>, o: Outcome<u8>, n: Never) {
    match r { Ok(_) => {} }
    let Ok(_) = r;
    match behind { Ok(_) => {} } // E0004 &Err(_)
    match o { Outcome(Ok(_)) => {} }
    match [n] {}
}
fn refutable(o: Option<u8>) {
    let Some(_) = o; // E0005 None
    let Some(_) = o else { return };
}

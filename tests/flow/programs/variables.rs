#![allow(dead_code, unused_must_use, unused_assignments, unreachable_code)]
struct Point { x: u8 }
impl Point { fn bump(&mut self) { self.x += 1; } fn unused_self(self) {} }
fn eat<T>(_: T) {}

fn reassigned(n: u8) {
    n = 2; // E0384
    let once;
    if n > 1 { once = 1 } else { once = 2 }
    let again;
    loop {
        again = once; // E0384
        eat(again);
    }
}
fn assigned_once_each_round(c: bool) { loop { let late; late = c; if late { continue; } } }
fn parts(p: Point, r: &mut Point, b: Box<Point>, v: Vec<u8>) {
    p.x = 1; // E0594
    eat(p);
    r.x = 1;
    r.bump();
    b.bump(); // E0596
    v[0] = 1; // E0596
}
fn closures(n: u8, r: &mut Point, mut m: u8) {
    let _f = || n = 1; // E0594
    eat(n);
    let g = || r.bump();
    g(); // E0596
    let mut h = move || { m += 1; m };
    h();
}
fn callees(f: impl FnMut(), g: &mut dyn FnMut(), mut h: Box<dyn FnMut()>, i: impl Fn()) {
    f(); // E0596
    g(); h(); i();
}
fn needless(
    mut a: u8, // unused_mut
    mut r: &mut Point, // unused_mut
    mut _quiet: u8,
) {
    r.x = a;
    let mut late; // unused_mut
    late = 1;
    eat(late);
    let mut items = Vec::new();
    items.push(&mut 1);
}
fn through_let_else(mut seen: Vec<u8>, next: Option<u8>) {
    let mut record = || { let Some(byte) = next else { return }; seen.push(byte); };
    record();
}
fn by_pattern(mut o: Option<u8>, mut v: Vec<Option<u8>>, mut it: std::ops::Range<u8>) {
    if let Some(ref mut n) = o { *n += 1 }
    if let Some(ref mut n) = v[0] { *n += 1 }
    while let Some(_) = it.next() {}
}
fn through_raw_pointer(mut all: Vec<*mut u8>) { unsafe { *all[0] = 1 } }
struct Handle { target: *mut u8 }
fn behind_pin(mut handle: std::pin::Pin<&mut Handle>) { unsafe { *handle.target = 1 } }
fn unused(
    a: u8, // unused_variables
    _b: u8,
    shown: u8,
    named: u8,
) {
    println!("{shown}");
    let _ = named;
    let Point { x } = Point { x: 1 }; // unused_variables
    let mut set = 0; // unused_variables
    set = 1;
}
trait Declared { fn only(a: u8); }

#![allow(dead_code, unused)]
struct Pair { left: u8, right: u8 }
struct Node { next: Option<Box<Node>> }
struct Guard<'a>(&'a mut u8);
impl Drop for Guard<'_> { fn drop(&mut self) {} }
impl Pair {
    fn left(&self) -> &u8 { &self.left }
    fn pick<'a>(&self, other: &'a u8) -> &'a u8 { other }
    fn set(&mut self, n: u8) {}
    fn get(&self) -> u8 { 0 }
}
fn eat<T>(_: T) {}
fn make() -> Pair { Pair { left: 0, right: 0 } }

fn written(mut p: Pair) {
    let r = p.left();
    p.right = 1; // E0506
    eat(r);
    p.right = 2;
}
fn moved(p: Pair) {
    let r = Some(&p.left);
    eat(p); // E0505
    eat(r);
}
fn disjoint(mut p: Pair) { let r = &mut p.left; p.right = 1; *r = 1; }
fn copied_out(mut p: Pair) { let n = *p.left(); p.set(n); p.set(p.get()); }
fn other_lifetime(mut p: Pair, n: u8) { let r = p.pick(&n); p.set(1); eat(r); }
fn read(mut p: Pair) {
    let r = &mut p;
    eat(p.left); // E0503
    r.set(1);
}
fn while_iterating(mut v: Vec<u8>) {
    for n in &v {
        v.push(*n); // E0502
    }
}
fn items_outlive_the_iterator(v: Vec<u8>) { let mut it = v.iter(); let a = it.next(); let b = it.next(); eat((a, b)); }
fn temporary() {
    let r = make().left(); // E0716
    eat(r);
    let extended = &make().left;
    let promoted = Some(&1).unwrap();
    eat((extended, promoted));
}
fn stored() {
    let mut all = Vec::new();
    { let n = 1; all.push(&n); } // E0597
    eat(all);
}
fn returned(p: Pair) -> &'static u8 {
    &p.left // E0515
}
fn guarded(mut n: u8) {
    let first = Guard(&mut n);
    drop(first);
    let _second = Guard(&mut n);
    n = 1; // E0506
}
fn captured(mut n: u8) {
    let show = || eat(n);
    n = 1; // E0506
    show();
}
fn walks(mut at: &mut Node) { while let Some(next) = &mut at.next { at = next; } }

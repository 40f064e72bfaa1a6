#![allow(dead_code, unused_must_use, unused_assignments, dropping_copy_types, unreachable_code)]
struct Token(u8);
struct Pair { left: Token, right: Token }
enum Slot { Full(Token), Empty }
fn eat<T>(_: T) {}
fn stop() -> ! { loop {} }

fn twice(a: Token) {
    eat(a);
    eat(a); // E0382
}
fn copies(n: u8, r: &Token) { eat(n); eat(n); eat(r); eat(r); }
fn one_branch(a: Token, c: bool) {
    if c { eat(a); }
    eat(&a); // E0382
}
fn branch_that_leaves(a: Token, c: bool) {
    if c { eat(a); return; }
    if !c { eat(a); stop(); }
    eat(a);
}
fn in_a_loop(a: Token, b: Token) {
    loop {
        eat(a); // E0382
        if eat(1) == () { eat(b); break; }
    }
}
fn fresh_each_round() { loop { let a = Token(1); eat(a); } }
fn fresh_after_continue(c: bool) { loop { let a; a = Token(1); eat(a); if c { continue; } } }
fn in_an_inner_loop(c: bool) {
    loop {
        let a = Token(1);
        while c {
            if c { let _moved = a; } // E0382
        }
    }
}
fn restored(mut a: Token) { eat(a); a = Token(2); eat(a); }
fn by_field(p: Pair) { eat(p.left); eat(p.right); }
fn partly(p: Pair) {
    eat(p.left);
    eat(p); // E0382
}
fn field_restored(mut p: Pair) { eat(p.left); p.left = Token(0); eat(p); }
fn assigns_into_moved(mut p: Pair) {
    eat(p);
    p.left = Token(0); // E0382
}
fn update(p: Pair) { let _q = Pair { left: Token(0), ..p }; eat(p.left); }
fn wildcard(a: Token) { let _ = a; match a { _ => {} } eat(a); }
fn guard(s: Slot) {
    match s { Slot::Full(t) if t.0 > 1 => eat(t), other => eat(other) }
}
fn bound(s: Slot) {
    if let Slot::Full(t) = s { eat(t) }
    eat(s); // E0382
}
fn let_else(s: Slot) { let Slot::Full(t) = s else { return eat(s) }; eat(t); }
fn short_circuit(a: Token, c: bool) {
    if c && { eat(a); true } { return; }
    eat(a); // E0382
}
fn captured(a: Token, p: Pair) {
    let _f = || eat(a);
    eat(a); // E0382
    let _g = || eat(p.left);
    eat(p.right);
}
fn called_twice(a: Token, n: u8) {
    let f = || eat(a);
    f();
    f(); // E0382
    let g = || eat(n);
    eat(g); eat(g); g();
}
fn moved_by_an_inner_closure(a: Token, mut n: u8) {
    let copies = || move || { n += 1; n };
    copies(); copies();
    let f = || move || eat(&a);
    f();
    f(); // E0382
}
fn reborrowed(r: &mut Token) { fn touch(_: &mut Token) {} touch(r); touch(r); let _: &mut Token = r; touch(r); }
fn iterated(v: Vec<Token>) {
    for _ in &v {}
    for _ in v {}
    v.len(); // E0382
}
fn boxed(mut b: Box<Token>) { eat(*b); *b = Token(1); eat(b); }
fn swapped(mut a: Token, mut b: Token) { (a, b) = (b, a); eat(a); eat(b); }
fn compared(a: String, b: String) { a == b; a == b; println!("{a} {}", b); eat((a, b)); }
fn generic<T, U: Copy>(t: T, u: U) {
    eat(u); eat(u); eat(t);
    eat(t); // E0382
}
fn out_of_references(p: &Pair, s: &mut Slot, v: Vec<Token>) {
    eat(p.left); // E0507
    eat(p.left.0);
    match *s { Slot::Full(ref t) => eat(t), Slot::Empty => {} }
    if let Slot::Full(t) = *s { eat(t) } // E0507
    eat(v[0]); // E0507
}
fn tried(r: Result<Token, Token>) -> Result<(), Token> {
    r?;
    r?; // E0382
    Ok(())
}

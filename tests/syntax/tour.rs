#!/usr/bin/env run-cargo-script
---
[dependencies]
---
//! One of everything that the grammar knows.
#![allow(unused)]

extern crate alloc as heap;
extern crate self as this;
use ::std::{self, fmt::{Debug as _, *}, io};
use {a, ::b::*};
pub(in crate::outer) mod inner { #![cfg(unix)] pub(super) use super::*; }
mod elsewhere;

/** A pair. */
#[derive(Clone)]
#[unsafe(no_mangle)]
pub struct Pair(pub (u32, u32), pub(crate) u8, #[doc = "]"] pub (crate::A, u8));
struct Unit where u8: Copy;
struct Grid<'a, 'b: 'a + 'static, #[may_dangle] T: ?Sized + 'a = (), const N: usize = { 1 + 2 }> { cells: &'a mut [T; N], size: u8 = 3 }
union Bits { int: u32, float: f32 }
enum Shape { Dot = 1 << 2, Line(u8, u8), Area { width: u8 }, }
type Callback<T> where T: Copy = for<'a> unsafe extern "C" fn(&'a T, named: u8, _: u8, ...) -> !;
type Nested = Vec<Vec<<u8 as Into<u16>>::Output>>;
type Objects = (Box<dyn Fn(u8) -> u8 + Send + 'static>, &'static (dyn A + B), *const [u8], (u8,), (), _, m![x]);
type Arguments = A<'a, 3, -1, { N }, true, Item = u8, Gat<'a> = u8, Bounded: Copy +, LEN = 3>;
const _: () = ();
static mut COUNT: usize = 0;

pub const unsafe trait Walk<T = Self>: [const] Clone + ~const Copy + for<'a> Fn(&'a u8) where Self: Sized, {
    const LEGS: u8;
    type Step<'a>: Debug where Self: 'a;
    fn walk(&'a mut self, (a, b): (u8, u8)) -> impl Sized + use<'a, Self>;
    async fn rest(self: Box<Self>) {}
    declare!();
}
auto trait Marker {}
trait Alias = Send + Sync;
impl<T> !Marker for *mut T {}
impl Marker for ! {}
impl ! {}
impl <u8 as A>::B {}
unsafe impl<T> const Walk for [T] where for<'a> &'a T: Copy, 'a: 'b { default fn walk(mut self) {} }
const impl<T> Grid<T> { pub const unsafe extern "C" fn new() -> Self { loop {} } }
unsafe extern "C" { pub safe fn abs(x: i32) -> i32; fn printf(format: *const u8, _: ...); safe static ERRNO: i32; type Opaque; }
macro_rules! square { ($x:expr) => { $x * $x }; }
macro_rules! nothing ( () => () );
pub macro double($x:expr) { ${ignore($x)} }
macro rules { () => {} }
thread_local! { static BRACE: char = '}'; }

fn literals<'r#a>() {
    let _ = (1_000u64, 0xffu8, 0b1, 0o7, 1., 1e-3f32, 2f64, 'a', '\'', '\u{1F980}', '🦀', b'\xff', "}\"\
        ", r#"a "}" b"#, b"\0", br"\", c"é", cr#"x"#, true, 1.max(2), 1..2, r#type, größe); /* } /* { */ */ // }
}

fn contextual(union: u8, auto: u8, default: u8, raw: u8, safe: u8, builtin: u8, macro_rules: u8, offset_of: u8) {
    union.union(&raw, &raw const auto, &raw mut default, default::default());
}

fn statements() -> u8 {
    #![allow(unused)]
    fn nested() { struct Local; }
    let Some(x): Option<u8>= y else { return 0 };
    super let z;
    'outer: for i in 0.. { while let [first, .., last] | [first @ last] = *i { continue 'outer; } }
    'block: { break 'block 1 };
    if let A { x: 0..=9 | 20.., ref mut y, 0: box z, .. } = a && b < c && (S { b }).b {} else if !d {} else {}
    match *x { -1 | ..=-5 => {} &(A::B(..), &&mut c) if let Some(_) = c => 1, <T>::MAX | m!() | const { 1 } => unsafe { 2 }.get(), | _ => return }
    #[cfg(test)] println!("{}", [1; 3][0]);
    vec! { 1 }.len();
    (_, [a, ..], S { b, .. }) = (t.0.1, &&x, S { #[cfg(a)] b, 0: c, ..base });
    a <<= b as usize >> 1; a >>= 1; x = ..; x = ..=y; x = a as u8 <= b;
    let f = (async move |x: u8, (a, b)| -> u8 { x }, || (), for<'a> |x: &'a u8| x, static || yield 1, |_| |_| 0);
    let g = (async { f.await? }, const { 1 }, try { 1 }, gen move { yield }, builtin # offset_of(A, b.0.1));
    <Vec<u8>>::new().iter().collect::<Vec<_>>();
    if a { become f() } else { do yeet 1 }
    Vec::<u8>::LEN[0]
}

/** Declarations that are wrong in themselves, or against one another. */
import { LOCAL, error } from "./define";

export const ITEM_DIAGNOSTICS = {
  "trait-impl-missing-assoc-item": error(
    "E0046",
    "An impl that lacks an item which its trait requires.",
    `
struct Counter;
impl Default for Counter {}
   //^^^^^^^ E0046`,
  ),
  "trait-impl-redundant-assoc-item": error(
    "E0407 E0437 E0438",
    "An item in an impl that its trait does not have.",
    `
trait Shape {}
impl Shape for u32 { fn area() {} }
                      //^^^^ E0407`,
  ),
  "trait-impl-incorrect-safety": error(
    "E0200 E0199 E0197 E0198",
    "An impl of an unsafe trait that does not say `unsafe`, or another impl that does.",
    `
struct Handle;
impl Send for Handle {}
   //^^^^ E0200`,
  ),
  "trait-impl-wrong-item-kind": error(
    "E0323 E0324 E0325",
    "An item in an impl that is another kind of item in the trait.",
    `
trait Shape { const N: u32; }
impl Shape for u32 { type N = u32; }
                        //^ E0325`,
  ),
  "trait-impl-incompatible-item": error(
    "E0053 E0049 E0050 E0185 E0186 E0195 E0276 E0326 E0643 E0271 E0308 trait-impl-incompatible-item",
    "An item in an impl whose `self`, parameters, types, lifetimes, generics or bounds differ from the trait's.",
    `
trait Shape { fn area(&self) -> f64; }
impl Shape for u32 { fn area(&self) -> u32 { 0 } }
                                     //^^^ E0053`,
  ),
  "trait-impl-orphan": error(
    "E0117 E0210",
    "An impl of another crate's trait that involves no type of this crate, or only after a bare parameter.",
    `
impl Default for fn() { fn default() -> Self { || () } }
               //^^^^ E0117`,
  ),
  "trait-impl-overlap": error(
    "E0119",
    "Two impls or derives of a trait that apply to the same type, or would once another crate adds an impl.",
    `
#[derive(Default)]
struct Counter;
impl Default for Counter { fn default() -> Self { Counter } }
   //^^^^^^^ E0119`,
  ),
  "incoherent-impl": error(
    "E0116 E0118 E0390 E0785 E0322",
    "An impl without a trait for a type that is not this crate's, or an impl of `Sized`.",
    `
impl Vec<u8> {}
   //^^^^^^^ E0116`,
  ),
  "invalid-copy-impl": error(
    "E0204 E0184 E0206",
    "`Copy` for a type that has a destructor, or a field that is not `Copy`.",
    `
#[derive(Clone, Copy)]
struct Label { text: String }
     //^^^^^ E0204`,
  ),
  "invalid-drop-impl": error(
    "E0120 E0366 E0367",
    "`Drop` for anything but a struct, enum or union, or for only some of its instances.",
    `
struct Guard;
impl Drop for &Guard { fn drop(&mut self) {} }
            //^^^^^^ E0120`,
  ),
  "dyn-incompatible": error(
    "E0038",
    "A `dyn` type of a trait that cannot have one. The message names the item that is in the way.",
    `
trait Shape { fn unit() -> Self; }
fn draw(_: &dyn Shape) {}
              //^^^^^ E0038`,
    LOCAL,
  ),
  "invalid-trait-object": error(
    "E0191 E0225 E0224 E0226 E0393 E0782",
    "A `dyn` type that lacks an associated type, its trait or the word `dyn`, or has two traits or lifetimes.",
    `
fn total(_: &dyn Iterator) {}
               //^^^^^^^^ E0191`,
    LOCAL,
  ),
  "infinite-size": error(
    "E0072",
    "A type that contains itself with no pointer in between.",
    `
struct Node { next: Option<Node> }
     //^^^^ E0072`,
  ),
  "cyclic-definition": error(
    "E0391",
    "A trait that is its own supertrait, or a type alias that mentions itself.",
    `
type Tree = Vec<Tree>;
   //^^^^ E0391`,
  ),
  "unconstrained-param": error(
    "E0392 E0207 E0091",
    "A generic parameter that a type does not use, or that nothing in an impl's header determines.",
    `
struct Id<T>(u32);
        //^ E0392`,
  ),
  "incorrect-generics-len": error(
    "E0107",
    "Too many or too few generic arguments.",
    `
fn load() -> Result<u32> { Ok(1) }
           //^^^^^^ E0107`,
    LOCAL,
  ),
  "incorrect-generics-order": error(
    "E0747",
    "A lifetime argument after a type, or a type and a constant in each other's place.",
    `
fn total(_: Vec<3>) {}
              //^ E0747`,
    LOCAL,
  ),
  "misplaced-generic-args": error(
    "E0109 E0214 E0229",
    "Generic arguments on something that takes none, in parentheses, or with an `Item = T` outside a bound.",
    `
fn total(_: u32<u8>) {}
              //^^ E0109`,
    LOCAL,
  ),
  "placeholder-in-signature": error(
    "E0121",
    "A `_` in an item's signature, where nothing is inferred.",
    `
fn answer() -> _ { 42 }
             //^ E0121`,
    LOCAL,
  ),
  "misplaced-impl-trait": error(
    "E0562",
    "An `impl Trait` outside the parameters and the result of a function.",
    `
struct Task { run: impl Fn() }
                 //^^^^^^^^^ E0562`,
    LOCAL,
  ),
  "invalid-derive-target": error(
    "E0774",
    "A derive on anything but a struct, enum or union.",
    `
#[derive(Clone)]
       //^^^^^ E0774
fn run() {}`,
  ),
  "malformed-derive": error(
    "E0665 E0777 malformed-derive",
    "A derive that is not a list of paths, `Default` for an enum without a `#[default]` variant, or a derive that a union cannot have.",
    `
#[derive(Default)]
       //^^^^^^^ E0665
enum Mode { Fast, Slow }`,
  ),
  "ambiguous-assoc-type": error(
    "E0223",
    "An associated type that is named by its type alone, or by its trait alone.",
    `
fn first(_: String::Target) {}
          //^^^^^^ E0223`,
    LOCAL,
  ),
  "invalid-generic-param": error(
    "E0128 E0735 E0770 E0262 invalid-generic-param",
    "A generic parameter that is out of order, or whose name, default or type is not allowed.",
    `
struct Pair<A = B, B = u8>(A, B);
          //^ E0128`,
  ),
  "invalid-function": error(
    "E0379 E0642 E0130 E0044 E0752 E0131 E0646 E0580",
    "A `const` function in a trait, a pattern without a body, a generic foreign function, or a binary's `main` that is `async`, generic or has parameters.",
    `
trait Shape { const fn sides() -> u8; }
            //^^^^^ E0379`,
  ),
  "invalid-discriminant": error(
    "E0081 E0370 E0732",
    "A discriminant that another variant has, that overflows, or that needs a `repr`.",
    `
enum Level { Low = 1, Off = 0, High }
                             //^^^^ E0081`,
  ),
  "invalid-repr": error(
    "E0517 E0552 E0084 E0587 E0589 E0692 E0731",
    "A `repr` that does not exist, does not suit the type, or contradicts another.",
    `
mod wire { #[repr(u8)] pub struct Tag(u8); }
         //^^^^^^^^^^^ E0517`,
  ),
  "invalid-union-field": error(
    "E0740",
    "A field of a union that may need to be dropped.",
    `
union Slot { text: String }
                 //^^^^^^ E0740`,
  ),
};

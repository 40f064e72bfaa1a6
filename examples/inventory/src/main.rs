mod shelf;

use shelf::Shelf;
use units::kilograms;

fn main() {
    let mut shelf = Shelf::new();
    shelf.store("flour", kilograms(2));
    let total = shelf.weight();
    println!("{total:?}");
}

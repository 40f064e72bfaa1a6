//! Units of measure, as a dependency for the `inventory` example.

/// A weight in whole grams.
#[derive(Clone, Copy, Debug)]
pub struct Grams(pub u32);

/// Converts whole kilograms to [`Grams`].
pub fn kilograms(count: u32) -> Grams {
    Grams(count * 1000)
}

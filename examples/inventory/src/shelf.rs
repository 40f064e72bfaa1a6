use units::Grams;

/// Goods that are stored together.
pub struct Shelf {
    goods: Vec<(&'static str, Grams)>,
}

impl Shelf {
    pub fn new() -> Self {
        Shelf { goods: Vec::new() }
    }

    /// Puts one more item on the shelf.
    pub fn store(&mut self, name: &'static str, weight: Grams) {
        self.goods.push((
            name,
            weight,
        ));
    }

    /// The weight of everything on the shelf.
    pub fn weight(&self) -> Grams {
        let mut total = 0;
        for (_, weight) in &self.goods {
            total += weight.0;
        }
        Grams(total)
    }
}

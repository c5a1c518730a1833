//! What all fitted models are: a bias, and a weight for each named input. Their sum is log-odds.

use std::marker::PhantomData;

use strum::VariantArray;

/// An enum that names the numbers which a model weighs.
pub(crate) trait Input: Copy + VariantArray {
    /// Its position among the variants.
    fn index(self) -> usize;
}

#[derive(Clone, Copy)]
pub(super) enum Weight {
    /// The data moved it.
    Fitted(f64),
    /// The data left it at the value that the fit started from.
    Prior(f64),
}

pub(super) struct Model<I> {
    pub(super) bias: f64,
    /// An input that is newer than the last fit has none.
    weights: Vec<Option<f64>>,
    inputs: PhantomData<I>,
}

impl<I: Input> Model<I> {
    pub(super) fn new(bias: f64, named: &[(I, Weight)]) -> Self {
        let mut weights = vec![None; I::VARIANTS.len()];
        for &(input, Weight::Fitted(value) | Weight::Prior(value)) in named {
            weights[input.index()] = Some(value);
        }
        Self { bias, weights, inputs: PhantomData }
    }

    /// What these values add to the log-odds.
    pub(super) fn weigh(&self, values: impl Iterator<Item = (I, f64)>) -> f64 {
        values.map(|(input, value)| self.weights[input.index()].unwrap_or(0.0) * value).sum()
    }

    #[cfg(test)]
    pub(super) fn missing_inputs(&self) -> Vec<I> {
        I::VARIANTS.iter().copied().filter(|input| self.weights[input.index()].is_none()).collect()
    }
}

pub(super) fn logistic(log_odds: f64) -> f64 {
    1.0 / (1.0 + (-log_odds).exp())
}

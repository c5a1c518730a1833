//! A request to stop early, shared by all the stages of a run.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Tells long work to stop at a deadline or on request. The default never stops unasked.
#[derive(Clone, Debug, Default)]
pub struct Stop {
    requested: Arc<AtomicBool>,
    deadline: Option<Instant>,
}

impl Stop {
    /// Stops once this much time has passed.
    pub fn after(time: Duration) -> Self {
        Self { requested: Arc::default(), deadline: Instant::now().checked_add(time) }
    }

    /// One with a deadline of its own, that still heeds a request to this one.
    #[doc(hidden)]
    #[must_use]
    pub fn with_deadline_of(&self, other: &Self) -> Self {
        Self { requested: self.requested.clone(), deadline: other.deadline }
    }

    /// Stops now, here and in every clone.
    pub fn request(&self) {
        self.requested.store(true, Ordering::Relaxed);
    }

    /// Whether work should stop.
    pub fn is_due(&self) -> bool {
        self.requested.load(Ordering::Relaxed) || self.deadline.is_some_and(|at| Instant::now() >= at)
    }
}

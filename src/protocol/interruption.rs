//! A request to stop, which long work looks at between its steps.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::error::{Error, Result};

/// Holds the number of a signal that has come, or 0. The default never comes.
#[derive(Debug, Clone, Default)]
pub struct Interruption(pub(super) Arc<AtomicUsize>);

impl Interruption {
    pub(super) fn signal(&self) -> Option<usize> {
        Some(self.0.load(Ordering::Relaxed)).filter(|&signal| signal != 0)
    }

    /// An error once a signal has come.
    pub fn check(&self) -> Result<()> {
        self.signal().map_or(Ok(()), |signal| Err(Error::input(format!("signal {signal}"), "interrupted")))
    }
}

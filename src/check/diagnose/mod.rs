//! Why a candidate failed.

/// One statement of a diagnosis.
#[derive(Debug, Clone)]
pub enum Finding {
    Unexplained,
}

impl Finding {
    pub fn id(&self) -> &'static str {
        "unexplained"
    }
}

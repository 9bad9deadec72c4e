//! A diagnosis in words.

use crate::check::Finding;

pub fn message(finding: &Finding) -> String {
    match finding {
        Finding::Unexplained => "No known fault explains the residual.".into(),
    }
}

//! What a sequence of errors says about the order. Each error is on a grid twice as fine as the one before.

/// An observed order this far under the expected one passes. Orders near their limit from either side.
const PASS_MARGIN: f64 = 0.1;
/// One this far under it fails. Between the two margins there is no verdict.
const FAIL_MARGIN: f64 = 0.2;
/// An order that moves by less than this has settled.
const STILL: f64 = 0.02;
/// So has one that moves by less than this, if its moves shrink. A term of lower order makes them grow.
const SLOWING: f64 = 0.1;
/// The next term of an error halves each move, at the least; this leaves room for the terms after it.
const SHRINKAGE: f64 = 0.75;
/// Under this order, an error does not go to zero.
pub const LOWEST_ORDER: f64 = 0.5;
/// An error that stops falling under this share of the solution may be the tolerance of an iteration, or f32.
const TINY: f64 = 1e-5;
/// An error of this many times the solution is a blow-up.
const HUGE: f64 = 1e3;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Trend {
    /// The order is the expected one, or higher.
    Reached,
    /// The error is rounding.
    Rounding,
    /// The order is lower.
    Lower,
    BlowsUp,
    /// The error stops falling where it is tiny, or where the file's digits end.
    Stalls,
    Unsettled,
}

/// The order between two errors; `None` if one is zero or infinite.
pub fn order(coarse: f64, fine: f64) -> Option<f64> {
    Some(libm::log2(coarse / fine)).filter(|order| order.is_finite())
}

/// The trend of `errors`, which are shares of the solution's size, as is `rounding`. Only the finest four count.
/// Unless `is_final` holds, a trend that a finer grid may change is `Unsettled`.
pub fn trend(errors: &[f64], rounding: f64, expected: f64, is_final: bool) -> Trend {
    let Some(&last) = errors.last() else { return Trend::Unsettled };
    if last > HUGE {
        return Trend::BlowsUp;
    }
    if last <= rounding && rounding <= TINY {
        return Trend::Rounding;
    }
    // A grid that blew up says nothing of the order.
    let usable: Vec<_> = errors.iter().rev().take_while(|&&error| error <= HUGE).collect();
    let orders: Vec<f64> = usable.windows(2).map_while(|pair| order(*pair[1], *pair[0])).collect();
    let [finest, before, ref earlier @ ..] = orders[..] else { return Trend::Unsettled };
    let change = finest - before;
    let shrinkage = earlier.first().map_or(f64::INFINITY, |earlier| (change / (before - earlier)).abs());
    let is_slowing = shrinkage <= SHRINKAGE;
    let has_settled = change.abs() <= STILL || (change.abs() <= SLOWING && is_slowing);
    // Where the order ends if its moves go on shrinking by this ratio.
    let limit = |ratio: f64| finest + change * ratio / (1.0 - ratio);
    // An order that rose and now falls has met a term of lower order, and may fall much further.
    let has_peaked = change < 0.0 && earlier.first().is_some_and(|&earlier| earlier < before);
    let levels_off = is_slowing && !has_peaked && finest.min(limit(shrinkage)) >= expected - PASS_MARGIN;
    // A spectral method's order never settles: it keeps rising.
    let soars = before >= expected + 1.0 && change >= 0.0;
    if (has_settled && finest >= expected - PASS_MARGIN) || (is_final && (levels_off || soars)) {
        return Trend::Reached;
    }
    let highest_limit = finest.max(limit(SHRINKAGE));
    let stays_low =
        finest.max(before) < expected - 2.0 * FAIL_MARGIN || finest.max(before) < LOWEST_ORDER / 2.0;
    let is_lower = match is_final {
        _ if has_settled => highest_limit < expected - FAIL_MARGIN,
        true => stays_low && (highest_limit < expected - 2.0 * FAIL_MARGIN || finest < LOWEST_ORDER / 2.0),
        false => false,
    };
    let has_stalled = last <= rounding || (last <= TINY && finest < LOWEST_ORDER);
    match is_lower {
        _ if has_stalled && (is_lower || is_final) => Trend::Stalls,
        true => Trend::Lower,
        false => Trend::Unsettled,
    }
}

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
pub const TINY: f64 = 1e-5;
/// An error of this many times the solution is a blow-up.
const HUGE: f64 = 1e3;
/// An error over this share of the solution is more than any tolerance explains.
pub const LARGE: f64 = 0.05;
/// An error jumps if it is this many times that on the grid before.
const JUMP: f64 = 5.0;
/// A limit is wrong if the error is this many times all that further grids could still change.
const CLEARANCE: f64 = 3.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Trend {
    /// The order is the expected one, or higher.
    Reached,
    /// The error is rounding.
    Rounding,
    /// The order is lower.
    Lower,
    BlowsUp,
    /// The error was small, and is large on the finest grid.
    Jumps,
    /// The error stops falling where it is tiny, or where the file's digits end.
    Stalls,
    Unsettled,
}

/// The order between two errors; `None` if one is zero or infinite.
pub fn order(coarse: f64, fine: f64) -> Option<f64> {
    Some(libm::log2(coarse / fine)).filter(|order| order.is_finite())
}

/// Whether an error, as a share of the solution, rises by far more than an erratic tolerance would make it.
pub fn jumps(coarse: f64, fine: f64) -> bool {
    fine > TINY && fine > JUMP * coarse
}

/// Whether an error has all but stopped falling.
pub fn stands_still(coarse: f64, fine: f64) -> bool {
    order(coarse, fine).unwrap_or(0.0) < LOWEST_ORDER / 2.0
}

/// Whether grids tend to one limit that is not the solution, given the last two errors and the changes between grids.
pub fn has_wrong_limit([coarse, error]: [f64; 2], changes: &[f64]) -> bool {
    let [.., before, last] = *changes else { return false };
    // Changes that go on shrinking by this ratio sum to a geometric series. Rounding need not shrink.
    // While the error still falls, a term of lower order may yet slow them, so at least one more is allowed for.
    let (ratio, fewest) = (last / before, if stands_still(coarse, error) { 0.0 } else { 1.0 });
    let still_to_come = if ratio < 1.0 { last * (ratio / (1.0 - ratio)).max(fewest) } else { f64::INFINITY };
    // A solution that is not smooth, as under other walls, is approached too slowly for that sum to tell.
    let is_far = error > LARGE && ratio < 1.0 && last < error && stands_still(coarse, error);
    error > CLEARANCE * still_to_come || is_far || before.max(last) < TINY * error.max(TINY)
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
    if matches!(errors, [.., before, _] if *before < LARGE && last > LARGE && jumps(*before, last)) {
        return Trend::Jumps;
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

//! The ladder of sizes. A fast solver takes another path at each kind of size, so each octave has every kind.

use super::samples::{Samples, Values};
use super::suite_case::{Constants, SuiteCase};
use crate::number::split_mix;
use crate::protocol::paper_weights;

/// The suite has the kinds of size up to here.
const LOWEST_OCTAVE: usize = 16;
/// The start and two ordinary steps, which take the buffers of three levels round once.
const STEPS: usize = 3;
/// Past this J there is one step fewer, for the sake of time.
const LARGE: usize = 256;

fn largest_factor(mut n: usize) -> usize {
    let mut factor = 1;
    while n > 1 {
        factor += 1;
        while n.is_multiple_of(factor) {
            n /= factor;
        }
    }
    factor
}

/// A cosine transform has the length J or 2J, and the arrays have the side J + 1.
const KINDS: [fn(usize) -> bool; 10] = [
    |n| n.is_power_of_two(),
    |n| (n + 1).is_power_of_two(),
    |n| (n - 1).is_power_of_two(),
    |n| largest_factor(n) == n,
    |n| largest_factor(n + 1) == n + 1,
    |n| largest_factor(n) == 3,
    |n| largest_factor(n) == 5,
    |n| largest_factor(n) == 7,
    |n| n.is_multiple_of(11),
    |n| n.is_multiple_of(13),
];

fn has_pattern(n: usize) -> bool {
    KINDS.iter().any(|is_of_kind| is_of_kind(n))
}

/// `top`, and in each octave up to it one size of each kind and two with no pattern.
///
/// Seed 0 takes the largest of a kind, since a special path tends to start at some size. Others take any.
pub fn ladder(top: usize, seed: u64) -> Vec<usize> {
    let mut sizes = vec![top];
    for low in (LOWEST_OCTAVE.ilog2()..usize::BITS - 1).map(|power| 1 << power).take_while(|&low| low < top) {
        let draw = |k: usize, count: usize| {
            (split_mix(split_mix(seed, low as u64), k as u64) % count.max(1) as u64) as usize
        };
        let octave: Vec<usize> = (low + 1..=top.min(2 * low)).rev().collect();
        for (k, is_of_kind) in KINDS.iter().enumerate() {
            let members: Vec<usize> = octave.iter().copied().filter(|&n| is_of_kind(n)).collect();
            sizes.extend(members.get(if seed == 0 { 0 } else { draw(k, members.len()) }));
        }
        let plain: Vec<usize> = octave.into_iter().filter(|&n| !has_pattern(n)).collect();
        sizes.extend([KINDS.len(), KINDS.len() + 1].iter().filter_map(|&k| plain.get(draw(k, plain.len()))));
    }
    sizes.sort_unstable();
    sizes.dedup();
    sizes
}

/// The J of a name such as `size-64`.
pub fn named(name: &str) -> Option<usize> {
    name.strip_prefix("size-")?.parse().ok().filter(|intervals| name == format!("size-{intervals}"))
}

/// A short case on random data. The step is long, so that f and g show even in single precision.
pub fn case(intervals: usize, seed: u64) -> SuiteCase {
    let values = Values::Drawn(split_mix(seed, intervals as u64));
    let weights: Vec<_> = (0..STEPS - usize::from(intervals > LARGE)).map(paper_weights).collect();
    // A fast solver has one f for the paper's θ, and one for any other.
    let theta = if has_pattern(intervals) { 0.25 } else { 0.35 };
    let problem = Samples::new(values, "a path that is taken only at some sizes", &weights);
    SuiteCase::with_numbers(
        &format!("size-{intervals}"),
        intervals,
        Constants { h: 0.57, l: 0.23, theta },
        &weights,
        problem,
    )
}

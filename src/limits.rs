//! The sizes past which input is refused. `docs/cases.md` lists them.

/// The largest J.
pub const INTERVALS: usize = 4096;
/// The most time steps.
pub const STEPS: usize = 100_000_000;
/// The range of working precisions, in bits.
pub const BITS: std::ops::RangeInclusive<u32> = 16..=65_536;
/// The most bytes in one level. A run holds about twelve levels.
pub const LEVEL_BYTES: usize = 1 << 30;
/// The most bytes in the matrix that the specification eliminates, and the longest that its run may be expected to take.
pub const SPEC_BYTES: usize = 2 << 30;
pub const SPEC_SECONDS: f64 = 3600.0;
/// The most certified digits.
pub const DIGITS: u32 = 5_000;
/// The most precisions that a certificate tries, each twice the last.
pub const ATTEMPTS: u32 = 6;
/// The most characters in one number of a case.
pub const NUMBER_LENGTH: usize = 2_000;
/// A nonzero number of a case lies between 10 to the minus and plus this power.
pub const DECIMAL_EXPONENT: u32 = 300;
/// The most characters in a formula.
pub const FORMULA_LENGTH: usize = 10_000;
/// How deeply a formula's brackets, signs and powers may nest.
pub const FORMULA_DEPTH: usize = 64;
/// The lowest θ.
pub const LOWEST_THETA: i32 = -1000;
/// The most bytes in a case file.
pub const CASE_FILE_BYTES: u64 = 16 << 20;
/// The most values of the source in a folder that `converge` or `cases --export` writes.
pub const FOLDER_VALUES: u64 = 1 << 23;
/// The most values and steps of a grid of `converge` that is past that limit, but has no source to write.
pub const SOURCE_FREE_VALUES: u64 = 1 << 27;
pub const SOURCE_FREE_STEPS: usize = 1 << 15;
/// The largest side of W for elimination, whose matrix has side⁴ entries.
pub const ELIMINATION_SIDE: usize = 48;
/// The most bytes of an array that is unpacked or reordered in memory. `docs/formats.md` lists this and the next.
pub const ARRAY_BYTES: u64 = 4 << 30;
/// The most bytes in a text file of levels.
pub const TEXT_BYTES: usize = 1 << 30;
/// The most characters in one number of such a file: enough for the highest precision.
pub const VALUE_LENGTH: usize = 20_000;
/// The largest decimal exponent in such a file.
pub const VALUE_EXPONENT: i32 = 99_999;
/// The most arrays in a file or a folder.
pub const VARIABLES: usize = 100_000;
/// The most structs and cells within one another.
pub const NESTING: usize = 32;

mod balls;
mod bounds;
mod rationals;
mod recurrences;
mod runs;
mod symmetries;

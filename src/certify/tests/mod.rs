mod balls;
mod bounds;
mod recurrences;
mod runs;
mod symmetries;

mod balls;
mod bounds;
mod runs;

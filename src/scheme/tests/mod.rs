mod forms;
mod operators;
mod solvers;
mod stepping;
mod weights;

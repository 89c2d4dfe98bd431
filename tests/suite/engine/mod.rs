//! Parts of the engine that no command shows whole, reached through `residuum::internals`.

mod cgroups;
mod hierarchies;
mod kernels;
mod ladders;
mod null_spaces;
mod numbers;
mod pictures;

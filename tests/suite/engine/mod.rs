//! Parts of the engine that no command shows whole, reached through `residuum::internals`.

mod ladders;
mod null_spaces;
mod pictures;

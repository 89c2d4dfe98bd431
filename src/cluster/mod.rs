//! A job on PETSc under MPI: its files, its processes and its reports. `run::remote` judges the result.

mod command;
mod job;
mod order;
mod protocol;
mod python;
mod site;
mod transcript;
mod workspace;

pub use job::{Ending, Job, News};
pub use order::{Order, Rule};
pub use protocol::{Finished, Progress, Ready, Reason};
pub use site::Site;
pub use workspace::end_all_jobs;

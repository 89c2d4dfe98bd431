//! A job on PETSc under MPI: its files, its processes and its reports. `remote` judges the result.

mod command;
mod order;
mod process;
mod protocol;
mod python;
mod site;
mod transcript;
mod workspace;

pub use order::{Goal, Order};
pub use process::{Ending, Job, News};
pub use protocol::{Finished, Progress, Ready, Reason};
pub use site::Site;
pub use workspace::end_all_jobs;

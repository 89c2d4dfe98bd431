//! A step allocates nothing. This has an executable of its own, because it replaces the allocator.

#[path = "suite/catalogue.rs"]
mod catalogue;

use catalogue::{every_method, is_direct};
use residuum::{Solver, Stopping, System};

#[test]
fn a_step_allocates_nothing() {
    let diffusion = System::load("variable:m=40").unwrap();
    let flow = System::load("stokes:m=12").unwrap();
    let methods = every_method();
    let mut stopping = Stopping::default();
    stopping.tolerance = 1e-12;
    assert!(methods.len() > 60);
    for method in methods
        .iter()
        .filter(|method| !is_direct(method) && *method != "line:axis=z")
    {
        let system = if method.contains("schur") {
            &flow
        } else {
            &diffusion
        };
        // Set-up allocates, which shows that the counter is at work.
        let mut solver = None;
        assert!(
            allocation_counter::measure(|| solver = Solver::new(system, method, stopping).ok())
                .count_total
                > 0
        );
        let mut solver = solver.unwrap();
        // Enough steps for GMRES to restart, and for the fast methods to stop short of their verdict.
        let counted = allocation_counter::measure(|| {
            while solver.iterations() < 70 && solver.criterion_value() > 1e-7 && solver.step() {}
        });
        assert!(solver.iterations() >= 2, "{method}");
        assert_eq!(counted.count_total, 0, "{method}");
    }
}

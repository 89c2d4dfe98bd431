//! The examples from engineering, against the theory of what they model.

use residuum::System;

use crate::support::{assert_close, solve};

fn solution(example: &str, method: &str) -> Vec<f64> {
    solve(&System::load(example).unwrap(), method).x.to_vec()
}

#[test]
fn the_beam_sags_as_timoshenko_says() {
    // qL⁴/8EI + qL²/2kGA, with L = 4, I = 1/12, k = 5/6 and G = 1/2.6.
    let sag = 256.0 * 12.0 / 8.0 + 16.0 * 2.6 * 1.2 / 2.0;
    let x = solution("elasticity:m=12", "cholesky");
    assert_close(&[x[x.len() - 1]], &[-sag], 0.02 * sag);
}

#[test]
fn the_solid_beam_agrees_with_another_code() {
    // scikit-fem gives this for the top corner of the tip, on the same mesh.
    let x = solution("elasticity:m=4,shape=solid", "cholesky");
    assert_close(&[x[x.len() - 2]], &[-383.025_530_361_3], 1e-8);
}

#[test]
fn the_channel_carries_poiseuille_flow() {
    for m in [2, 7] {
        let h = 1.0 / m as f64;
        let centre = |index: usize| (index as f64 + 0.5) * h;
        let u = (0..m * m).map(|at| centre(at / m) * (1.0 - centre(at / m)) + h * h / 4.0);
        let v = vec![0.0; m * (m - 1)];
        let p = (0..m * m).map(|at| 2.0 * (1.0 - centre(at % m)));
        let expected: Vec<f64> = u.chain(v).chain(p).collect();
        assert_close(&solution(&format!("stokes:m={m}"), "lu"), &expected, 1e-10);
    }
}

#[test]
fn the_cavity_flows_back_at_a_fifth_of_the_speed_of_its_lid() {
    // Creeping flow in a square cavity has u = −0.205 at the centre.
    let m = 16;
    let x = solution("stokes:m=16,flow=cavity", "gmres:restart=800");
    let on_centre_line = |row: usize| x[row * (m - 1) + m / 2 - 1];
    let centre = (on_centre_line(m / 2 - 1) + on_centre_line(m / 2)) / 2.0;
    assert!((centre + 0.205).abs() < 0.01, "{centre}");
}

#[test]
fn penalties_stop_cg_before_the_inside_is_warm() {
    let middle = 9 * 9 / 2;
    assert!((solution("penalty:m=7", "cholesky")[middle] - 2.0).abs() < 1e-12);
    assert!(solution("penalty:m=7", "cg")[middle].abs() < 1e-6);
}

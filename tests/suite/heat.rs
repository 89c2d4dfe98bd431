//! The `heat` example against NumPy's values, exact solutions and the conservation of heat.

use residuum::{Status, System};

use crate::support::*;

fn temperatures(parameters: &str) -> Vec<f64> {
    let outcome = solve(&System::load(&format!("heat:{parameters}")).unwrap(), "lu");
    assert_eq!(
        outcome.status,
        Status::Solved,
        "{parameters}: {}",
        outcome.message
    );
    outcome.x
}

#[test]
fn textbook_problems_agree_with_numpy() {
    let wall = temperatures("nx=5,width=0.02,k=0.5,source=1e6,left=100,right=200");
    assert_close(&wall, &[150.0, 218.0, 254.0, 258.0, 230.0], 1e-11);
    let fin = temperatures("nx=5,source=500,loss=25,left=100");
    assert_close(&fin, &[64.2276, 36.9106, 26.5041, 22.6016, 21.3008], 5e-5);
    let layers = temperatures("nx=4,k=1+9*(x>0.5),left=100,right=convect:5:20");
    assert_close(&layers, &[86.6667, 60.0, 45.3333, 42.6667], 5e-5);
    let plate = temperatures("nx=3,ny=4,width=0.3,height=0.4,k=1000,left=flux:5e5,top=100");
    assert_close(&plate[..3], &[260.0367, 227.7989, 212.1644], 5e-5);
    assert_close(&plate[9..], &[146.3220, 129.6964, 123.9816], 5e-5);
    let rod = temperatures("nx=21,nodes=walls,k=400,source=5000,loss=100,left=300,right=320");
    assert_close(&rod[10..11], &[302.0817455], 5e-8);
}

/// T = cos(x)·eʸ with k = 1 + x and loss = 2 has ∇·(k∇T) = −sin(x)·eʸ. It is level at x = 0.
#[test]
fn every_kind_of_wall_converges_at_second_order() {
    let t = "cos(x)*exp(y)";
    let right = [
        "cos(1)*exp(y)",
        "flux:-2*sin(1)*exp(y)",
        "convect:4:(cos(1)-sin(1)/2)*exp(y)",
    ];
    let bottom = ["cos(x)", "flux:-(1+x)*cos(x)", "convect:1+x:0"];
    for nodes in ["centres", "walls"] {
        for (right, bottom) in right.into_iter().zip(bottom) {
            let error = |cells: usize| {
                let (n, offset) = if nodes == "walls" {
                    (cells + 1, 0.0)
                } else {
                    (cells, 0.5)
                };
                let found = temperatures(&format!(
                    "nx={n},ny={n},nodes={nodes},k=1+x,loss=2,source=sin(x)*exp(y)+2*{t},right={right},bottom={bottom},top=flux:(1+x)*{t}"
                ));
                let at = |place: usize| (place as f64 + offset) / cells as f64;
                let errors = found
                    .iter()
                    .enumerate()
                    .map(|(i, found)| (found - at(i % n).cos() * at(i / n).exp()).abs());
                errors.fold(0.0, f64::max)
            };
            let order = (error(32) / error(64)).log2();
            assert!((1.75..2.2).contains(&order), "{nodes}, {right}: {order}");
        }
    }
}

#[test]
fn a_rod_is_the_same_along_any_axis() {
    let along_x = temperatures("nx=7,width=2,k=1+x,source=x^2,left=5,right=convect:3:1");
    for other in [
        "nx=1,ny=7,height=2,k=1+y,source=y^2,bottom=5,top=convect:3:1",
        "nx=1,nz=7,depth=2,k=1+z,source=z^2,front=5,back=convect:3:1",
    ] {
        assert_close(&temperatures(other), &along_x, 1e-13);
    }
}

#[test]
fn the_heat_of_a_block_balances() {
    for nodes in ["centres", "walls"] {
        let block = format!(
            "heat:nx=5,ny=4,nz=3,nodes={nodes},width=2,k=1+(0.2<y<0.7),source=3,loss=x,left=10,top=20,back=flux:7,front=convect:2:5"
        );
        let heat = &json(&["solve", &block, "-m", "lu"])["heat"];
        assert_close(
            &[
                heat["source"].as_f64().unwrap(),
                heat["back"].as_f64().unwrap(),
            ],
            &[6.0, 14.0],
            1e-13,
        );
        assert!(
            heat["balance"].as_f64().unwrap().abs() < 1e-11 && heat["right"] == 0.0,
            "{heat}"
        );
    }
}

#[test]
fn the_error_of_the_grid_is_told_from_that_of_the_iteration() {
    let fin = "heat:nx=5,source=500,loss=25,left=100";
    let heat = &json(&["solve", fin, "-m", "jacobi", "--tol", "1e-4"])["heat"];
    let exact = 20.0 + 80.0 * 4.5_f64.cosh() / 5_f64.cosh();
    assert_close(
        &[heat["discretisation_error"].as_f64().unwrap()],
        &[exact - 64.2276],
        5e-5,
    );
    assert!(
        (1e-4..0.1).contains(&heat["iteration_error"].as_f64().unwrap()),
        "{heat}"
    );
    // On nodes at the walls the scheme is exact for a parabola, however slight the loss.
    let parabola = "heat:nx=6,nodes=walls,source=8,loss=1e-13,left=flux:3,right=convect:2:1";
    let heat = &json(&["solve", parabola, "-m", "lu"])["heat"];
    assert!(
        heat["discretisation_error"].as_f64().unwrap() < 1e-11,
        "{heat}"
    );
}

#[test]
fn a_body_that_nothing_holds_says_why_it_is_singular() {
    let warning = |spec: &str| System::load(spec).unwrap().warnings().join(" ");
    assert_mentions(
        &warning("heat:nx=4,left=flux:3"),
        &["singular", "net heat of 3 goes in"],
    );
    assert_mentions(
        &warning("heat:nx=4,left=flux:3,source=-3"),
        &["singular", "balances"],
    );
    assert_eq!(warning("heat:nx=4,left=flux:3,loss=x>0.8"), "");
}

#[test]
fn bad_values_are_named() {
    for (parameters, expected) in [
        ("k=0", "k must be above 0"),
        ("k=x-0.5", "at x = 0.05"),
        ("source=sqrt(x-1)", "source must be a finite real number"),
        ("loss=-1", "loss must be 0 or more"),
        ("k=2*t", "'t' is not known"),
        ("left=insulted", "did you mean 'insulated'"),
        ("left=convect:5", "convect:H:AMBIENT"),
        ("right=convect:-5:20", "H must be 0 or more"),
        ("width=0", "above 0"),
        ("nx=1e9,ny=1e9", "past the limit"),
    ] {
        assert_mentions(
            &refusal(&["solve", &format!("heat:{parameters}")]),
            &[expected],
        );
    }
}

#[test]
fn steps_derives_each_row() {
    let text = run(&[
        "steps",
        "heat:nx=5,width=0.02,k=0.5,source=1e6,left=100,right=200",
        "-m",
        "tdma",
    ])
    .stdout;
    assert_mentions(
        &text,
        &[
            "0.5·1/0.002 = 250",
            "375·T₁ - 125·T₂ = 29000",
            "exact fractions",
        ],
    );
}

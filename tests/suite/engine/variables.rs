//! Which of a file's variables is b.

use residuum::internals::{Contents, Order, Shape, Variable, pick};

fn ones(name: &str, columns: usize) -> Variable {
    let values = vec![1.0; 2 * columns].into_iter();
    Variable {
        name: name.to_owned(),
        contents: Contents::from_dense(Shape::new(2, columns), Order::Columns, values),
    }
}

#[test]
fn a_fact_about_the_matrix_is_not_taken_for_b() {
    let rhs = |name: &str| pick(vec![ones("Problem.A", 2), ones(name, 1)]).unwrap().rhs;
    for name in ["Problem.svals", "Problem.anything", "eigs"] {
        assert_eq!(rhs(name), None, "{name}");
    }
    for name in ["Problem.b", "load"] {
        assert_eq!(rhs(name), Some(vec![1.0; 2]), "{name}");
    }
}

//! MATLAB and Python scripts: opened if A and b are written out, and refused if anything could change them.

use crate::reading::open;
use crate::support::*;

const MATLAB: &str = "A = [3 1; 1 2];\nb = [5; 5];\n";
const PYTHON: &str =
    "import numpy as np\nA = np.array([[3., 1.], [1., 2.]])\nb = np.array([5., 5.])\n";

#[track_caller]
fn assert_opens(script: &str) {
    let system = open(script).unwrap_or_else(|error| panic!("{script}\n{error}"));
    let x = solve(&system, "gauss").x;
    assert!(
        x.len() == 2 && relative_distance(&x, &[1.0, 2.0]) < 1e-13,
        "{script}\n{x:?}"
    );
}

#[test]
fn a_script_opens_whatever_else_it_goes_on_to_do() {
    for rest in [
        "x = A\\b;\nA(1,1) = rand;\nplot([1 2], x)",
        "D = diag(diag(A)); R = A - D;\nc = D\\b;\nfor k = 1:20\n  x = D\\(b - R*x);\nend",
        "[L, U] = lu(A);\ny = L\\b;\nx = U\\y;",
        "x = zeros(2,1);\nwhile norm(b - A*x) > 1e-8\n  x(1) = x(1) + 1;\nend\nfprintf('A(1,1) = %d\\n', x(1))",
        "%{\nA = [9 9; 9 8];\n%}\nx = gs(A, b);\nfunction x = gs(A, b)\n  A(1,1) = 0;\n  x = b;\nend",
        "Ab = [A b];\nfor k = 1:2\n  Ab(k,:) = Ab(k,:)/Ab(k,k);\nend",
    ] {
        assert_opens(&format!("clear; clc\n{MATLAB}{rest}"));
    }
    for rest in [
        "x = np.linalg.solve(A, b)\nA[0, 0] = 7",
        "def gauss(A, b):\n    A[0, 0] = 1\n    return b\nx = gauss(A, b)\nprint(np.linalg.solve(A, b))",
        "x = np.zeros(2)\nfor i in range(2):\n    s = b[i]\n    s -= A[i, 0]*x[0]\n    x[i] = s % 3",
        "M = A.copy()\nM[0, 0] = f(1)\nprint(f'A = {A}')\nplt.title(r'$\\frac{1}{2}$')",
        "\"\"\"\nA = np.eye(2)\n\"\"\"\nx, info = scipy.sparse.linalg.cg(A, b, rtol=1e-8)",
    ] {
        assert_opens(&format!("{PYTHON}{rest}"));
    }
}

#[test]
fn constants_factors_and_entries_are_worked_out() {
    for script in [
        "E = 2e3; L = 1e3; k = E/L;\nK = k*[1.5 0.5; 0.5 1];\nF = 5*ones(2,1);\nu = K\\F",
        "a = 1; b = 2;\nM = [a + b, a; a, sqrt(b^2)]; r = [5 5]';",
        "A(1,1) = 2; A(2,2) = 2; A(1,2) = 1; A(2,1) = A(1,2);\nA(1,1) = A(1,1) + 1;\nb(1) = 5; b(2) = 5;",
        "A = eye(2); A(1,:) = [3 1]; A(2,:) = [1 ...  % goes on\n 2]; b = [10; 10]/2;",
        "function main()\nA = [3 1; 1 2];\nb = [5; 5];\nx = A\\b\nend",
        "A = [3 0; 1 2]; A(1,2) = 1; c = [-5 -5]; x = A'\\-c'",
        "import numpy as np\nk1, k2 = 2, 1\nK = np.array([[k1 + k2, k2],\n              [k2, 2*k2]])\nF = np.array([5, 5])\nu = np.linalg.inv(K) @ F",
        "import numpy as np\ndef main():\n    A = np.zeros((2, 2))\n    A[0][0] = 2\n    A[0, 0] += 1\n    A[0, 1] = 1\n    A[1] = [1, 2**1]\n    b = 5*np.ones(2)\nif __name__ == '__main__':\n    main()",
    ] {
        assert_opens(script);
    }
}

#[test]
fn whatever_could_change_the_system_is_named_with_the_line_that_saves_it() {
    for change in [
        "A(1,1) = rand;",
        "if flag, b(2) = 0; end",
        "for i = 1:2 A(i,i) = 4; end",
        "[A, b] = boundary(A, b);",
        "load data.mat",
        "assemble",
        "A = A + eye(2);",
        "b(2) = [];",
        "A += 1;",
    ] {
        for last_line in ["x = A\\b", "disp(A)"] {
            let message = open(format!("{MATLAB}{change}\n{last_line}")).expect_err(change);
            assert_mentions(&message, &["line 3", "save('system.mat'"]);
        }
    }
    for change in [
        "A *= 2",
        "parts = [A, b]; parts[0][0, 0] = 9",
        "for M in (A, b): M *= 2",
        "m = Model(A)\nclass Model:\n    def fix(self):\n        self.K[0, 0] = 9",
        "np.fill_diagonal(A, 9)",
        "B = A; B[0, 0] = 9",
        "row = A[0]; row[1] = 9",
        "for row in A: row[0] = 9",
        "b.fill(1)",
        "apply_boundary(A, b)",
        "np.add(b, 1, out=b)",
        "A[[0, 1]] = A[[1, 0]]",
        "A, b = A + 1, b",
        "x = fix(A)\ndef fix(M):\n    M[0, 0] = 1",
    ] {
        let message =
            open(format!("{PYTHON}{change}\nx = np.linalg.solve(A, b)")).expect_err(change);
        assert_mentions(&message, &["line 4", "np.savez("]);
    }
}

#[test]
fn what_the_language_would_do_otherwise_is_refused() {
    for script in [
        // NumPy would store 2, repeat the list, and take an exclusive or.
        "import numpy as np\nA = np.array([[3, 1], [1, 2]])\nA[0, 0] = 2.5\nb = [5, 5]",
        "import numpy as np\nA = [[3, 1], [1, 2]]\nb = 2*[5, 5]",
        "import numpy as np\nA = np.array([[3, 1], [1, 2^2]])",
        "K = [3 1 0; 1 2 1; 0 1 2]; F = [5; 5; 1];\nu = K(2:3,2:3)\\F(2:3)",
        "A = [3 1; 1 2]; b = [5; 5];\nM = A + eye(2);\nx = M\\b",
        "A = [3 1; 1 2]; b = [5; 5];\nA = [4 1; 1 2];",
        "[2 - 1 3; 1 - 1 0]",
        "A = [[3, 1], [0, 2]]\nb = [5, 5]\ndef go():\n    return solve(transpose(A), b)",
    ] {
        assert!(open(script).is_err(), "{script}");
    }
}

#[test]
fn another_language_is_named_with_a_way_out() {
    for (text, language) in [
        ("A <- rbind(c(3, 1), c(1, 2))\nb <- c(5, 5)", "write.csv"),
        (
            "#include <stdio.h>\ndouble a[2][2] = {{3, 1}, {1, 2}};",
            "C, C++",
        ),
        (
            "%%MatrixMarket matrix coordinate real general\n1 1 1 1 0\n1 1 3\n1 5\n",
            "Lis",
        ),
    ] {
        assert_mentions(&open(text).unwrap_err(), &[language]);
    }
}

#[test]
fn the_arguments_of_a_scripts_own_solver_are_the_system() {
    for script in [
        "A = [3 1; 1 2]; b = [1; 1]; c = [5; 5]; x = jacobi(A, c);",
        "A = [3 1; 1 2]; start = [1; 1]; x = gs(A, [5; 5], start)",
        "A = [3 1; 1 2]; b = [10; 10]; x = gs(A, b/2)",
        "A = [3 1; 1 2]; b = [5; 5]; n = length(b); [L, U] = factor(A, n); y = forward(L, b); x = back(U, y);",
        "import numpy as np\nA = np.array([3, 1, 1, 2]).reshape(2, 2)\nx = jacobi(A, b=(5, 5))",
        "In [3]: A\nOut[3]:\narray([[3, 1],\n       [1, 2]])\n\nIn [4]: b\nOut[4]: array([5, 5])",
        "import numpy as np\nA: np.ndarray = np.array([[3, 1], [1, 2]])\nb, c = np.ones(2), np.array([5, 5])\nprint(f'x = {np.linalg.solve(A, c)}')",
        "import numpy as np\nA = np.array([[3, 1], [1, 2]])\nb = np.ones(2)\nc = [5, 5]\nx = la.lu_solve(la.lu_factor(A), c)",
        "(array([[3, 1], [1, 2]]), array([5, 5]))",
        "[K] = [3 1; 1 2]\n{F} = [5 5]^T",
        "Matrix A:\n[[3 1]\n [1 2]]\nVector b: [5 5]",
    ] {
        assert_opens(script);
    }
    for rest in [
        "r = input('rhs'); x = gs(A, r)",
        "S = A*A; x = gs(S, b)",
        "x = -inv(A)*b",
    ] {
        assert_mentions(
            &open(format!("{MATLAB}{rest}")).expect_err(rest),
            &["line 3"],
        );
    }
}

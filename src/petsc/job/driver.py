"""Solves one system with PETSc for residuum, and reports each iteration on standard output.

    python3 driver.py JOB.json    runs the job, on every rank
    python3 driver.py --probe     exits with 0 if this Python can import petsc4py

`order.rs` writes the job and `protocol.rs` reads the reports. The verdict is given there, not here.
"""
import glob
import json
import math
import os
import sys
import time

MARK = "@residuum"
DEBIAN_FOLDERS = [
    "/usr/lib/petsc/lib/python3/dist-packages",
    "/usr/lib/petscdir/*/*-real/lib/python3/dist-packages",
]
# These solvers can work with the unpreconditioned residual at no cost. For any other, it is computed from x.
TRACK_TRUE_RESIDUAL = {
    "bcgs", "bicg", "cg", "chebyshev", "fcg", "fgmres", "gcr", "gmres", "lgmres", "pipecg", "richardson",
}
# Asking whether to stop costs a reduction over all ranks, and a look at a disk that may be far away.
ITERATIONS_BETWEEN_LOOKS = 10
SECONDS_BETWEEN_LOOKS = 0.05
# PETSc's own residual has drifted if the true one is this many times larger.
DRIFT_FACTOR = 2.0
# After a drift the solver starts again from x, as long as each start lowers the residual to this share.
USEFUL_RESTART = 0.9
# PETSc's default of 1e4 would end runs that recover. residuum judges smaller growth itself.
HOPELESS_GROWTH = 1e60
COMFORTABLE_EXPONENT = 200
# Forming x is costly, so its rounding noise is measured here and then each time the count has doubled.
FIRST_NOISE_ITERATION = 16


def report(event, **figures):
    for name, value in figures.items():
        if isinstance(value, float) and not math.isfinite(value):
            figures[name] = None
    line = "{} {}\n".format(MARK, json.dumps(dict(figures, event=event)))
    os.write(sys.stdout.fileno(), line.encode())


def folders_to_search():
    """The places of petsc4py beyond Python's own path: a PETSc built from source, and Debian's."""
    folders = []
    if "PETSC_DIR" in os.environ:
        root = os.environ["PETSC_DIR"]
        folders.append(os.path.join(root, os.environ.get("PETSC_ARCH", ""), "lib"))
        folders.append(os.path.join(root, "lib", "python3", "dist-packages"))
    # Debian's modules fit only Debian's Python and its NumPy.
    if sys.base_prefix == "/usr":
        for pattern in DEBIAN_FOLDERS:
            folders.extend(sorted(glob.glob(pattern), reverse=True))
    return folders


def import_petsc4py():
    """Loads the library without starting MPI."""
    sys.path.extend(folders_to_search())
    import petsc4py.lib

    petsc4py.lib.ImportPETSc()
    return petsc4py


def read_system(job):
    """Returns A, b and x0."""
    viewer = PETSc.Viewer().createBinary(job["system"], "r")
    matrix = PETSc.Mat().create()
    matrix.setBlockSize(job["block"])
    matrix.setFromOptions()
    matrix.load(viewer)
    x, b = matrix.createVecs()
    if job["has_rhs"]:
        b.load(viewer)
    else:
        x.set(1.0)
        matrix.mult(x, b)
    x.set(0.0)
    if job["x0"]:
        x.load(PETSc.Viewer().createBinary(job["x0"], "r"))
    return matrix, b, x


def scale_into_range(b, x):
    """Divides b and x by a power of two, which changes no digit, if squares of b would leave the range of floats."""
    largest = b.norm(PETSc.NormType.NORM_INFINITY)
    exponent = math.frexp(largest)[1]
    if abs(exponent) <= COMFORTABLE_EXPONENT:
        return 1.0
    scale = math.ldexp(1.0, exponent - 1)
    for vector in (b, x):
        vector.setArray(vector.getArray() / scale)
    return scale


def inverse_row_sizes(matrix):
    """One over the largest entry of each row, or 1 for a row of zeros."""
    starts, _, values = matrix.getValuesCSR()
    sizes = numpy.zeros(len(starts) - 1)
    is_filled = starts[1:] > starts[:-1]
    sizes[is_filled] = numpy.maximum.reduceat(numpy.abs(values), starts[:-1][is_filled])
    sizes[sizes == 0.0] = 1.0
    weights = matrix.createVecLeft()
    weights.setArray(1.0 / sizes)
    return weights


def ratio(top, bottom):
    if top == 0.0:
        return 0.0
    return top / bottom if 0.0 < bottom < math.inf else math.nan


class Rule:
    """residuum's stopping rule, for the criteria that need only the residual."""

    def __init__(self, job, matrix, b, first_residual):
        self.criterion = job["criterion"]
        self.norm_name = job["norm"]
        self.weights = inverse_row_sizes(matrix) if self.criterion == "scaled" else None
        yardstick = b if b.norm() > 0.0 else first_residual
        self.reference = self.size(yardstick)
        self.plain_reference = self.norm(yardstick)

    def follows_from_two_norm(self):
        return self.norm_name == "2" and self.weights is None

    def norm(self, vector):
        if self.norm_name == "1":
            return vector.norm(PETSc.NormType.NORM_1)
        if self.norm_name == "inf":
            return vector.norm(PETSc.NormType.NORM_INFINITY)
        if self.norm_name == "rms":
            return vector.norm() / math.sqrt(vector.getSize())
        return vector.norm()

    def size(self, vector):
        return self.norm(vector if self.weights is None else vector * self.weights)

    def figures(self, size, plain_size):
        criterion = size if self.criterion == "absolute" else ratio(size, self.reference)
        return {"criterion": criterion, "residual": ratio(plain_size, self.plain_reference)}

    def measure(self, residual):
        return self.figures(self.size(residual), self.norm(residual))


class Solve:
    """Solves A d = b - A x from d = 0 and adds d to x, which every kind of solver can do."""

    def __init__(self, job, matrix, b, x):
        self.job = job
        self.matrix = matrix
        self.b = b
        self.x = x
        self.scale = scale_into_range(b, x)
        self.diagonal = matrix.getDiagonal()
        self.rule = Rule(job, matrix, b, self.residual_of(x))
        self.is_first_rank = PETSc.COMM_WORLD.rank == 0
        self.stop_flag = PETSc.Vec().createMPI((1, PETSc.DECIDE))
        self.ksp = self.create_solver()
        self.iteration = 0
        self.iterations_before_restart = 0
        self.next_noise_iteration = FIRST_NOISE_ITERATION
        self.next_look_iteration = 0
        self.latest = self.rule.measure(self.residual_of(x))
        self.first_criterion = self.latest["criterion"]
        self.has_drifted = False
        self.started = self.last_look = time.perf_counter()

    def create_solver(self):
        job = self.job
        options = PETSc.Options()
        ksp = PETSc.KSP().create()
        ksp.setOperators(self.matrix)
        ksp.setType(options.getString("ksp_type", job["ksp"]))
        if job["pc"]:
            ksp.getPC().setType(job["pc"])
        user_chose_norm = options.hasName("ksp_norm_type") or options.hasName("ksp_pc_side")
        if not user_chose_norm and ksp.getType() in TRACK_TRUE_RESIDUAL:
            ksp.setNormType(PETSc.KSP.NormType.UNPRECONDITIONED)
        ksp.setTolerances(max_it=job["max_iterations"])
        ksp.setMonitor(self.observe)
        ksp.setConvergenceTest(self.test)
        # The user's options come last, so they win.
        ksp.setFromOptions()
        self.max_iterations = ksp.getTolerances()[3]
        self.most_growth = options.getReal("ksp_divtol", HOPELESS_GROWTH)
        self.tolerance = self.tolerance_under(options)
        return ksp

    def tolerance_under(self, options):
        """The value of the criterion to stop at, which -ksp_rtol and -ksp_atol may change."""
        unit = 1.0 if self.rule.criterion == "absolute" else self.rule.reference
        tolerance = self.job["tolerance"] / (self.scale if self.rule.criterion == "absolute" else 1.0)
        if options.hasName("ksp_rtol"):
            tolerance = ratio(options.getReal("ksp_rtol") * self.rule.reference, unit)
        if options.hasName("ksp_atol"):
            tolerance = max(tolerance, ratio(options.getReal("ksp_atol") / self.scale, unit))
        return tolerance

    def tell(self, event, **figures):
        if self.rule.criterion == "absolute":
            figures["criterion"] *= self.scale
        if self.is_first_rank:
            report(event, **figures)

    def seconds(self):
        return time.perf_counter() - self.started

    def residual_of(self, x):
        residual = self.b.duplicate()
        self.matrix.mult(x, residual)
        residual.aypx(-1.0, self.b)
        return residual

    def current_x(self):
        x = self.x.duplicate()
        self.ksp.buildSolution(x)
        x.axpy(1.0, self.x)
        return x

    def noise_of(self, x):
        """A lower bound on the rounding errors in the residual, as a share of the rule's reference."""
        return ratio(sys.float_info.epsilon * self.rule.size(x * self.diagonal), self.rule.reference)

    def observe(self, ksp, steps, tracked):
        """Reports an iteration, trusting PETSc's own residual only while it is above the tolerance."""
        iteration = self.iterations_before_restart + steps
        if iteration <= self.iteration:
            return
        self.iteration = iteration
        is_true_norm = ksp.getNormType() == PETSc.KSP.NormType.UNPRECONDITIONED
        if is_true_norm and self.rule.follows_from_two_norm():
            claimed = self.latest = self.rule.figures(tracked, tracked)
            if claimed["criterion"] <= self.tolerance:
                self.latest = self.rule.measure(self.residual_of(self.current_x()))
                self.has_drifted = self.latest["criterion"] > DRIFT_FACTOR * claimed["criterion"]
        else:
            self.latest = self.rule.measure(self.residual_of(self.current_x()))
        noise = None
        if iteration >= self.next_noise_iteration:
            self.next_noise_iteration = 2 * iteration
            noise = self.noise_of(self.current_x())
        self.tell("iteration", iteration=iteration, seconds=self.seconds(), noise=noise, **self.latest)

    def test(self, ksp, steps, tracked):
        reasons = PETSc.KSP.ConvergedReason
        self.observe(ksp, steps, tracked)
        criterion = self.latest["criterion"]
        if criterion <= self.tolerance or self.has_drifted:
            return reasons.CONVERGED_RTOL
        if not math.isfinite(criterion) or not math.isfinite(tracked):
            return reasons.DIVERGED_NANORINF
        if criterion > self.most_growth * self.first_criterion:
            return reasons.DIVERGED_DTOL
        if self.is_told_to_stop():
            return reasons.DIVERGED_MAX_IT
        return reasons.CONVERGED_ITERATING

    def is_told_to_stop(self):
        """Whether residuum has deleted the file that keeps the job going. Every rank gets the same answer."""
        if self.iteration < self.next_look_iteration:
            return False
        self.next_look_iteration = self.iteration + ITERATIONS_BETWEEN_LOOKS
        is_gone = False
        if self.is_first_rank and time.perf_counter() - self.last_look > SECONDS_BETWEEN_LOOKS:
            self.last_look = time.perf_counter()
            is_gone = not os.path.exists(self.job["go_on"])
        self.stop_flag.setArray([float(is_gone)])
        return self.stop_flag.sum() > 0.0

    def run(self):
        """Returns the name of PETSc's reason for ending."""
        self.started = time.perf_counter()
        self.ksp.setUp()
        self.tell(
            "ready",
            version=".".join(map(str, PETSc.Sys.getVersion())),
            ranks=PETSc.COMM_WORLD.size,
            ksp=self.ksp.getType(),
            pc=self.ksp.getPC().getType(),
            iteration=0,
            seconds=self.seconds(),
            **self.latest,
        )
        if self.latest["criterion"] <= self.tolerance:
            return "CONVERGED_RTOL"
        while self.iteration < self.max_iterations:
            before = self.latest["criterion"]
            self.add_correction()
            criterion = self.latest["criterion"]
            if not (self.has_drifted and self.tolerance < criterion < USEFUL_RESTART * before):
                return name_in(PETSc.KSP.ConvergedReason, self.ksp.getConvergedReason())
        return "DIVERGED_MAX_IT"

    def add_correction(self):
        self.has_drifted = False
        self.iterations_before_restart = self.iteration
        self.ksp.setTolerances(max_it=self.max_iterations - self.iteration)
        correction = self.x.duplicate()
        correction.set(0.0)
        self.ksp.solve(self.residual_of(self.x), correction)
        self.x.axpy(1.0, correction)
        self.latest = self.rule.measure(self.residual_of(self.x))
        # Some solvers, preonly among them, end without reporting their last step.
        iteration = self.iterations_before_restart + self.ksp.getIterationNumber()
        if iteration > self.iteration:
            self.iteration = iteration
            self.tell("iteration", iteration=iteration, seconds=self.seconds(), **self.latest)

    def finish(self, reason):
        """Writes x, and reports the residual that is recomputed from it."""
        seconds = self.seconds()
        residual = self.residual_of(self.x)
        viewer = PETSc.Viewer().createBinary(self.job["x"], "w")
        (self.x * self.scale).view(viewer)
        viewer.destroy()
        # This leaves the zeros as they are, so rows without a diagonal entry do not count.
        weights = self.diagonal.copy()
        weights.reciprocal()
        preconditioner = self.ksp.getPC()
        failure = preconditioner.getFailedReason() if hasattr(preconditioner, "getFailedReason") else 0
        self.tell(
            "finished",
            reason=reason,
            preconditioner_failure=name_in(PETSc.PC.FailedReason, failure) if failure else None,
            has_drifted=self.has_drifted,
            seconds=seconds,
            criterion=self.rule.measure(residual)["criterion"],
            relative_residual=residual.norm() / (self.b.norm() or 1.0),
            scaled_residual=ratio((residual * weights).norm(), (self.b * weights).norm()),
            noise=self.noise_of(self.x),
            backward_error=self.backward_error(residual),
            is_rhs_zero=self.b.norm() == 0.0,
        )

    def backward_error(self, residual):
        largest = PETSc.NormType.NORM_INFINITY
        size = self.matrix.norm(largest) * self.x.norm(largest) + self.b.norm(largest)
        return ratio(residual.norm(largest), size)


def name_in(enumeration, value):
    names = [name for name, known in vars(enumeration).items() if name.isupper() and known == value]
    return max(names, key=len, default=str(value))


def cause_of(error):
    """The sentences of a PETSc error, without its stack of calls."""
    if not isinstance(error, PETSc.Error):
        return "{}: {}".format(type(error).__name__, error)
    lines = [line.partition("] ")[2].strip() for line in str(error).splitlines()]
    sentences = [line for line in lines if line and "() at " not in line and "petsc.org" not in line]
    return sentences[-1] if sentences else str(error)


def main(job):
    if PETSc.COMM_WORLD.rank == 0:
        report("started", ranks=PETSc.COMM_WORLD.size)
    try:
        if PETSc.ScalarType is not numpy.float64:
            raise TypeError("this PETSc is not built for real numbers in double precision")
        solve = Solve(job, *read_system(job))
        solve.finish(solve.run())
    except Exception as error:
        report("error", message=cause_of(error))
        # The other ranks may be waiting for this one, and an orderly end would wait for them.
        os._exit(1)


if __name__ == "__main__":
    try:
        petsc4py = import_petsc4py()
    except Exception as error:
        report("missing", message="{}: {}".format(type(error).__name__, error))
        sys.exit(1)
    if sys.argv[1] != "--probe":
        with open(sys.argv[1], encoding="utf-8") as file:
            job = json.load(file)
        # Only the user gives options: neither a petscrc file nor the .info file beside a matrix is read.
        own_options = ["-skip_petscrc", "-viewer_binary_skip_info", "-viewer_binary_skip_options"]
        petsc4py.init(["residuum"] + own_options + job["options"])
        import numpy
        from petsc4py import PETSc

        main(job)

"""The peers' settings. Each sees only A and b, and a block size or a constant null space where its name says so."""

CG = "-ksp_type cg -ksp_norm_type unpreconditioned "
BICGSTAB = "-ksp_type bcgs -ksp_norm_type unpreconditioned "
GMRES = "-ksp_type gmres -ksp_gmres_restart 100 -ksp_norm_type unpreconditioned "
HYPRE = (
    "-pc_type hypre -pc_hypre_boomeramg_coarsen_type HMIS -pc_hypre_boomeramg_interp_type ext+i "
    "-pc_hypre_boomeramg_P_max 4"
)
MUMPS = "-ksp_type preonly -pc_factor_mat_solver_type mumps -mat_mumps_icntl_14 100 -pc_type "
SCHUR = GMRES + (
    "-pc_type fieldsplit -pc_fieldsplit_detect_saddle_point -pc_fieldsplit_type schur "
    "-pc_fieldsplit_schur_fact_type upper -pc_fieldsplit_schur_precondition selfp -fieldsplit_0_ksp_type preonly "
    "-fieldsplit_1_ksp_type preonly -fieldsplit_1_pc_type jacobi -fieldsplit_0_pc_type "
)
ITERATIONS = {
    "cg-jacobi": CG + "-pc_type jacobi",
    "cg-icc": CG + "-pc_type icc",
    "cg-icc-null": CG + "-pc_type icc -constant_null_space",
    "cg-icc-scaled": "-ksp_type cg -pc_type icc",
    "cg-gamg-block3": CG + "-pc_type gamg -block_size 3",
    "cg-hypre": CG + HYPRE,
    "cg-hypre-null": CG + HYPRE + " -constant_null_space",
    "cg-hypre-aggressive": CG + HYPRE + " -pc_hypre_boomeramg_agg_nl 1",
    "bicgstab": BICGSTAB + "-pc_type none",
    "bicgstab-ilu": BICGSTAB + "-pc_type ilu",
    "bicgstab-hypre": BICGSTAB + HYPRE,
    "gmres": GMRES + "-pc_type none",
    "gmres-ilu": GMRES + "-pc_type ilu",
    "schur-hypre": SCHUR + "hypre",
    "schur-gamg": SCHUR + "gamg",
}
PETSC = {**ITERATIONS, "mumps-ldl": MUMPS + "cholesky", "mumps-lu": MUMPS + "lu"}
# PARDISO's matrix types.
PARDISO = {"pardiso-cholesky": 2, "pardiso-ldl": -2, "pardiso-lu": 11}
# The functions that factorise, in scikit-sparse's modules of these names.
SUITESPARSE = {"cholmod": "cho_factor", "klu": "klu_factor", "umfpack": "umf_factor"}
MODULES = {
    **dict.fromkeys(PETSC, "petsc4py.PETSc"),
    **dict.fromkeys(PARDISO, "pypardiso"),
    **{setting: f"sksparse.{setting}" for setting in SUITESPARSE},
    **dict.fromkeys(["lapack-cholesky", "lapack-lu"], "scipy.linalg"),
}

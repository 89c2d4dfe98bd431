//! The terms in which a method or preconditioner states its counterpart in PETSc.

use crate::spec::Settings;
use crate::text::exact;

/// What a translation may depend on.
pub struct Context<'a> {
    pub settings: &'a Settings,
    /// The relaxation factor in use, with `auto` worked out; 1 for a method that has none.
    pub omega: f64,
    pub unknowns: usize,
}

pub type Translation = fn(&Context) -> Counterpart;

/// PETSc's nearest method, where it does not have ours.
pub struct StandIn {
    pub ours: &'static str,
    pub theirs: &'static str,
}

pub struct Counterpart {
    /// What follows `-ksp_type` for a Krylov method, and `-pc_type` for anything else.
    pub options: String,
    pub stand_in: Option<StandIn>,
    /// Whether PETSc applies it within each rank's own rows only.
    pub is_per_rank: bool,
}

impl Counterpart {
    pub fn new(options: impl Into<String>) -> Self {
        Self {
            options: options.into(),
            stand_in: None,
            is_per_rank: false,
        }
    }

    pub fn standing_in(self, ours: &'static str, theirs: &'static str) -> Self {
        Self {
            stand_in: Some(StandIn { ours, theirs }),
            ..self
        }
    }

    pub fn per_rank(self) -> Self {
        Self {
            is_per_rank: true,
            ..self
        }
    }
}

pub fn lu(_: &Context) -> Counterpart {
    Counterpart::new("lu")
}

pub fn forward_sor(context: &Context) -> Counterpart {
    Counterpart::new(format!(
        "sor -pc_sor_omega {} -pc_sor_local_forward",
        exact(context.omega)
    ))
    .per_rank()
}

pub fn symmetric_sor(omega: f64) -> Counterpart {
    Counterpart::new(format!(
        "sor -pc_sor_omega {} -pc_sor_local_symmetric",
        exact(omega)
    ))
    .per_rank()
}

pub fn sor_standing_in(context: &Context) -> Counterpart {
    forward_sor(context).standing_in(context.settings.name(), "SOR")
}

pub fn gmres_standing_in(context: &Context) -> Counterpart {
    Counterpart::new("gmres").standing_in(context.settings.name(), "GMRES")
}

pub fn gamg_standing_in(ours: &'static str) -> Counterpart {
    Counterpart::new("gamg").standing_in(ours, "its own algebraic multigrid")
}

//! `residuum steps`

use std::io::IsTerminal;

use clap::Args;
use serde_json::{Value, json};

use super::exit::Exit;
use super::options::{SYSTEM_HELP, SystemOptions};
use super::print::Printout;
use super::session::Session;
use crate::error::Result;
use crate::linalg::{Cancel, Norm};
use crate::load::Statement;
use crate::methods::{Family, MethodSpec};
use crate::run::{Criterion, Stopping};
use crate::spec::choose;
use crate::working::arithmetic::{Arithmetic, Cut, Precision};
use crate::working::document::Working;
use crate::working::exercise::{Assignment, Exercise, Extra};
use crate::working::format::{self, Format};
use crate::working::limits::check_size;
use crate::working::load::suits_fractions;
use crate::working::{MAX_ITERATIONS, question, work_out};

/// The width of text that goes to a pipe or a file.
const PIPED_WIDTH: usize = 160;
const NARROWEST: usize = 20;
const EXTRAS: [Extra; 4] = [
    Extra::Determinant,
    Extra::Inverse,
    Extra::Condition,
    Extra::Splitting,
];

#[derive(Debug, Args)]
pub struct Arguments {
    #[arg(help = SYSTEM_HELP)]
    system: String,
    /// The method to work through, such as gauss:pivot=none, doolittle, cholesky or sor:omega=1.25
    #[arg(short, long, default_value = "gauss")]
    method: String,
    /// Calculate in fractions [default for a direct method]
    #[arg(long, group = "arithmetic")]
    exact: bool,
    /// Round the data and every result to N significant digits
    #[arg(long, group = "arithmetic", value_name = "N", value_parser = clap::value_parser!(u8).range(1..=50))]
    digits: Option<u8>,
    /// Chop to those digits in place of rounding
    #[arg(long, requires = "digits", conflicts_with_all = ["exact", "double"])]
    chop: bool,
    /// Calculate in double precision [default for an iteration]
    #[arg(long, group = "arithmetic")]
    double: bool,
    /// The sweeps or steps of an iterative method [default: 5, or as many as the stopping rule needs]
    #[arg(long, value_name = "K")]
    iterations: Option<usize>,
    /// Iterate until the criterion is at most this
    #[arg(long, allow_hyphen_values = true, value_parser = Stopping::parse_tolerance)]
    tol: Option<f64>,
    /// Iterate until this criterion is met; one of those of solve [default: relative]
    #[arg(long, value_parser = |word: &str| choose(word, &Criterion::ALL, Criterion::name))]
    criterion: Option<Criterion>,
    /// The norm of the criterion: 1, 2, inf or rms [default: 2]
    #[arg(long, value_parser = |word: &str| choose(word, &Norm::ALL, Norm::name))]
    norm: Option<Norm>,
    /// Print the problem alone, as it would be set
    #[arg(long)]
    question: bool,
    /// Rounds of iterative refinement after a direct method
    #[arg(long, value_name = "K", default_value = "0")]
    refine: usize,
    /// Also work out any of determinant, inverse, condition and splitting
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = |word: &str| choose(word, &EXTRAS, extra_name))]
    show: Vec<Extra>,
    /// A second b, to be solved with the same factors
    #[arg(long, value_name = "VECTOR", allow_hyphen_values = true)]
    second_rhs: Option<String>,
    /// text, markdown, latex or csv
    #[arg(long, default_value = "text", value_parser = |word: &str| choose(word, &Format::ALL, Format::name))]
    format: Format,
    /// Print one JSON object in place of the text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    system_options: SystemOptions,
}

fn extra_name(extra: Extra) -> &'static str {
    match extra {
        Extra::Determinant => "determinant",
        Extra::Inverse => "inverse",
        Extra::Condition => "condition",
        Extra::Splitting => "splitting",
    }
}

pub fn run(args: &Arguments) -> Result<Exit> {
    let method = MethodSpec::parse(&args.method)?;
    let mut session = Session::all_or_nothing()?;
    let request = args.system_options.request(&args.system)?;
    let statement = session.load_with(&request, |request| {
        Statement::load(request, args.second_rhs.as_deref(), check_size)
    })?;
    session.progress.show("working");
    let assignment = args.assignment(&method, &statement, &session.cancel)?;
    let worked = match args.arithmetic() {
        Some(arithmetic) => Worked::new(&statement, &assignment, arithmetic, &session.cancel),
        None => Worked::as_expected(&statement, &assignment, &session.cancel),
    };
    if session.end(Exit::Done) == Exit::Interrupted {
        return Ok(Exit::Interrupted);
    }
    let mut worked = worked?;
    if args.question {
        let exercise = Exercise::stated(&statement, worked.arithmetic);
        worked.working = question::question(&exercise, &assignment, &worked.working.title);
        if args.format == Format::Csv || args.json {
            worked
                .working
                .steps
                .push(question::as_table(exercise.as_typed()));
        }
    }
    let mut warnings = [
        statement.warnings.clone(),
        args.remarks(&statement, &assignment),
    ]
    .concat();
    warnings.extend(worked.fallback);
    // A long table is large in either form, so only the one that is printed is made.
    let mut printout = Printout {
        text: String::new(),
        json: Value::Null,
        warnings,
    };
    if args.json {
        printout.json = format::json::document(&worked.working);
        printout.json["method"] = json!(method.to_string());
        printout.json["arithmetic"] = json!(match worked.arithmetic {
            Arithmetic::Exact => "exact",
            Arithmetic::Digits(_) => "digits",
            Arithmetic::Double => "double",
        });
    } else {
        printout.text = format::write(&worked.working, worked.arithmetic, args.format, width());
    }
    let system = json!({
        "name": statement.name,
        "n": statement.unknowns.len(),
        "equations": statement.a.len(),
        "rhs_assumed": b_is_assumed(&statement),
        "unknowns": statement.unknowns,
    });
    printout.print(system, args.json)?;
    Ok(Exit::Done)
}

impl Arguments {
    fn arithmetic(&self) -> Option<Arithmetic> {
        if let Some(digits) = self.digits {
            let cut = if self.chop { Cut::Chop } else { Cut::Round };
            let digits = digits.into();
            return Some(Arithmetic::Digits(Precision { digits, cut }));
        }
        if self.exact {
            return Some(Arithmetic::Exact);
        }
        self.double.then_some(Arithmetic::Double)
    }

    /// Returns the stopping rule, if any part of one is given.
    fn rule(&self) -> Option<Stopping> {
        let default = Stopping::default();
        (self.tol.is_some() || self.criterion.is_some() || self.norm.is_some()).then(|| Stopping {
            criterion: self.criterion.unwrap_or(default.criterion),
            norm: self.norm.unwrap_or(default.norm),
            tolerance: self.tol.unwrap_or(default.tolerance),
            ..default
        })
    }

    fn assignment(
        &self,
        method: &MethodSpec,
        statement: &Statement,
        cancel: &Cancel,
    ) -> Result<Assignment> {
        let mut assignment = match &statement.system {
            Some(system) => Assignment::of(method, system, cancel)?,
            None => Assignment::plain(method),
        };
        assignment.until = self.rule();
        let unless_given = assignment
            .until
            .map_or(assignment.iterations, |_| MAX_ITERATIONS);
        assignment.iterations = self.iterations.unwrap_or(unless_given);
        assignment.refinements = self.refine;
        assignment.extras = EXTRAS
            .into_iter()
            .filter(|extra| self.show.contains(extra))
            .collect();
        Ok(assignment)
    }

    /// Says what was chosen for the user, and what was asked for in vain.
    fn remarks(&self, statement: &Statement, assignment: &Assignment) -> Vec<String> {
        let name = assignment.method.entry.name;
        let mut remarks = Vec::new();
        if b_is_assumed(statement) {
            remarks.push("No b is given, so b = A·1. Give one with --rhs.".to_owned());
        }
        if assignment.has_automatic_omega() {
            let omega = assignment.omega;
            remarks.push(format!(
                "ω = {omega} was chosen automatically, and may only be near the best. Give your own with -m {name}:omega=1.25."
            ));
        }
        if self.iterations.is_some() && assignment.method.family() == Family::Direct {
            remarks.push(format!(
                "--iterations is not used: {name} is a direct method."
            ));
        }
        if assignment.until.is_some() && assignment.method.family() == Family::Direct {
            remarks.push(format!(
                "The stopping rule is not used: {name} is a direct method."
            ));
        }
        remarks
    }
}

fn b_is_assumed(statement: &Statement) -> bool {
    statement
        .system
        .as_ref()
        .is_some_and(|system| system.b_is_assumed)
}

struct Worked {
    working: Working,
    arithmetic: Arithmetic,
    /// Why fractions were given up.
    fallback: Option<String>,
}

impl Worked {
    fn new(
        statement: &Statement,
        assignment: &Assignment,
        arithmetic: Arithmetic,
        cancel: &Cancel,
    ) -> Result<Self> {
        Ok(Self {
            working: work_out(&Exercise::stated(statement, arithmetic), assignment, cancel)?,
            arithmetic,
            fallback: None,
        })
    }

    /// Works a direct method in fractions while they stay short, and an iteration in decimals.
    fn as_expected(
        statement: &Statement,
        assignment: &Assignment,
        cancel: &Cancel,
    ) -> Result<Self> {
        let in_doubles = || Self::new(statement, assignment, Arithmetic::Double, cancel);
        if assignment.method.family() != Family::Direct {
            return in_doubles();
        }
        let reason = if !suits_fractions(statement) {
            "The data are not short decimals or fractions"
        } else if let Ok(worked) = Self::new(statement, assignment, Arithmetic::Exact, cancel) {
            return Ok(worked);
        } else {
            "The fractions grow too long"
        };
        Ok(Self {
            fallback: Some(format!("{reason}, so the working is in double precision.")),
            ..in_doubles()?
        })
    }
}

fn width() -> usize {
    if !std::io::stdout().is_terminal() {
        return PIPED_WIDTH;
    }
    match crossterm::terminal::size() {
        Ok((columns, _)) if columns > 0 => usize::from(columns).max(NARROWEST),
        _ => PIPED_WIDTH,
    }
}

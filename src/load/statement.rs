//! A small system as an exercise states it: of any shape, and perhaps with two right-hand sides.

use super::original;
use super::request::Request;
use super::source::{self, NamedContents};
use super::vectors::with_named_rhs;
use crate::error::{Result, bail};
use crate::formats::{Contents, Hints, Wanted};
use crate::gallery::heat::problem::Conduction;
use crate::linalg::Cancel;
use crate::system::System;
use crate::text::{count, counted, printable};

const COMPLEX: &str =
    "the working is shown for real numbers only; 'residuum solve' takes complex ones";

/// Fails if a system of so many equations and unknowns is too large to be held in full.
type SizeCheck = fn(usize, usize) -> Result<()>;

pub struct Statement {
    pub name: String,
    pub a: Vec<Vec<f64>>,
    pub b: Vec<f64>,
    pub second_b: Option<Vec<f64>>,
    pub x0: Vec<f64>,
    pub unknowns: Vec<String>,
    pub warnings: Vec<String>,
    /// The same as a [`System`], if A is square.
    pub system: Option<System>,
    /// The problem whose cells give these very equations, if there is one.
    pub conduction: Option<Conduction>,
}

impl Statement {
    pub fn of(system: &System, check_size: SizeCheck) -> Result<Self> {
        if system.is_complex() {
            bail!("{COMPLEX}");
        }
        let n = system.n();
        check_size(n, n)?;
        let row = |i| (0..n).map(|j| system.a.get(i, j)).collect();
        Ok(Self {
            name: system.name.clone(),
            a: (0..n).map(row).collect(),
            b: system.b.to_vec(),
            second_b: None,
            x0: system.x0.to_vec(),
            unknowns: (0..n).map(|j| system.column_name(j)).collect(),
            warnings: system.warnings.clone(),
            system: Some(system.clone()),
            conduction: None,
        })
    }

    pub fn load(
        request: &Request,
        second_rhs: Option<&str>,
        check_size: SizeCheck,
    ) -> Result<Self> {
        let Some(NamedContents { name, mut contents }) = original::read(
            &request.source,
            &request.hints,
            Wanted::Exercise {
                has_rhs: request.rhs.is_some(),
            },
        )?
        else {
            refuse_large_example(request, check_size)?;
            let system = request.original()?;
            check_size(system.n(), system.n())?;
            let sides = right_hand_sides(Vec::new(), request, second_rhs, system.n())?;
            return Self::square(system, sides, request, check_size);
        };
        if contents.is_complex() {
            bail!("{name}: {COMPLEX}");
        }
        let own_count = augmenting_columns(&contents, request);
        check_size(contents.rows, contents.columns - own_count)?;
        let own = take_right_hand_sides(&mut contents, own_count);
        let sides = right_hand_sides(own, request, second_rhs, contents.rows)?;
        if contents.rows != contents.columns && contents.rows * contents.columns > 0 {
            return Self::rectangular(&name, contents, sides, request)
                .map_err(|error| error.at(&name));
        }
        let system = contents
            .into_system(&name)
            .map_err(|error| error.at(&name))?;
        Self::square(system, sides, request, check_size)
    }

    fn square(
        system: System,
        sides: Sides,
        request: &Request,
        check_size: SizeCheck,
    ) -> Result<Self> {
        let changes = Request {
            rhs: None,
            ..request.clone()
        };
        // A remedy that changes the rows changes each b with them.
        let changed = |b: Option<Vec<f64>>| {
            let system = match b {
                Some(b) => system.clone().with_rhs(b)?,
                None => system.clone(),
            };
            Self::of(&changes.apply(system, &Cancel::default())?, check_size)
        };
        let mut statement = changed(sides.first)?;
        if sides.second.is_some() {
            statement.second_b = Some(changed(sides.second)?.b);
        }
        statement.warnings.extend(sides.warnings);
        statement.conduction = request
            .conduction()
            .filter(|_| request.transforms.is_empty());
        Ok(statement)
    }

    fn rectangular(
        name: &str,
        contents: Contents,
        sides: Sides,
        request: &Request,
    ) -> Result<Self> {
        let shape = format!("{}×{}", contents.rows, contents.columns);
        let Some(b) = sides.first else {
            bail!(
                "the matrix is {shape}, so give b with --rhs; for its rank or null space, --rhs zeros"
            );
        };
        if request.x0.is_some() || !request.transforms.is_empty() {
            bail!("--x0 and --remedy need a square matrix, but this one is {shape}");
        }
        let a = dense(&contents)?;
        let unknown = |j: usize| match contents.unknowns.get(j) {
            Some(name) => printable(name),
            None => format!("x{}", j + 1),
        };
        Ok(Self {
            name: printable(name),
            a,
            b,
            second_b: sides.second,
            x0: vec![0.0; contents.columns],
            unknowns: (0..contents.columns).map(unknown).collect(),
            warnings: [contents.warnings.clone(), sides.warnings].concat(),
            system: None,
            conduction: None,
        })
    }
}

/// Refuses an example without building it, if a smaller copy of it is too large already.
fn refuse_large_example(request: &Request, check_size: SizeCheck) -> Result<()> {
    /// The first tells for a solid, the second for a line, and both are built in a moment.
    const TRIED_SIZES: [usize; 2] = [40, 200];
    let Some(example) = request.example() else {
        return Ok(());
    };
    for size in TRIED_SIZES
        .into_iter()
        .filter(|&size| example.largest_size() > Some(size))
    {
        let n = example.no_larger_than(size)?.build()?.n();
        check_size(n, n).map_err(|error| {
            error.reworded(|message| message.replace("system has", "system has over"))
        })?;
    }
    Ok(())
}

/// The right-hand sides that were given.
struct Sides {
    first: Option<Vec<f64>>,
    second: Option<Vec<f64>>,
    warnings: Vec<String>,
}

/// Counts the last columns that are right-hand sides. With `--rhs`, the whole matrix is A.
fn augmenting_columns(contents: &Contents, request: &Request) -> usize {
    let may_be_augmented =
        contents.may_be_augmented && contents.rhs.is_none() && request.rhs.is_none();
    match contents.columns.checked_sub(contents.rows) {
        Some(extra @ (1 | 2)) if may_be_augmented => extra,
        _ => 0,
    }
}

fn take_right_hand_sides(contents: &mut Contents, columns: usize) -> Vec<Vec<f64>> {
    if columns == 2 {
        contents.warn("The last two columns are taken as two right-hand sides. For a rectangular A, give b with --rhs.");
    }
    let mut sides: Vec<Vec<f64>> = contents.rhs.iter().cloned().collect();
    sides.extend((0..columns).map(|_| contents.take_column(contents.rows)));
    sides
}

/// Returns the matrix's `own` right-hand sides, or those that the options put in their place.
fn right_hand_sides(
    own: Vec<Vec<f64>>,
    request: &Request,
    second_rhs: Option<&str>,
    equations: usize,
) -> Result<Sides> {
    let mut warnings = Vec::new();
    let mut read = |source, place| {
        named_columns(source, &request.hints, equations, &mut warnings)
            .map_err(|error| error.at(place))
    };
    let mut given = match &request.rhs {
        Some(source) => read(source.as_str(), "--rhs")?,
        None => own,
    }
    .into_iter();
    let first = given.next();
    let mut further: Vec<Vec<f64>> = given.collect();
    if let Some(source) = second_rhs {
        further.extend(read(source, "--second-rhs")?);
    }
    if further.len() > 1 {
        bail!(
            "the working takes two right-hand sides at most, but {} are given",
            further.len() + 1
        );
    }
    Ok(Sides {
        first,
        second: further.pop(),
        warnings,
    })
}

/// Returns the vector that `source` names, or each column of its matrix.
fn named_columns(
    source: &str,
    hints: &Hints,
    length: usize,
    warnings: &mut Vec<String>,
) -> Result<Vec<Vec<f64>>> {
    let Some(NamedContents { name, contents }) =
        source::read(source, hints, Wanted::Vector(length))?
    else {
        // A keyword or a single number needs only a system of the right size.
        let blank = System::from_entries([], vec![0.0; length])?;
        return Ok(vec![with_named_rhs(blank, source, hints)?.b.to_vec()]);
    };
    if contents.is_complex() {
        bail!("{name}: {COMPLEX}");
    }
    warnings.extend(
        contents
            .warnings
            .iter()
            .map(|warning| printable(&format!("{name}: {warning}"))),
    );
    if let Some(b) = contents.rhs.as_ref().filter(|b| b.len() == length) {
        return Ok(vec![b.clone()]);
    }
    match (contents.rows, contents.columns) {
        (1, columns) if columns == length => dense(&contents),
        (rows, columns @ (1 | 2)) if rows == length => {
            let rows = dense(&contents)?;
            Ok((0..columns)
                .map(|j| rows.iter().map(|row| row[j]).collect())
                .collect())
        }
        (rows, columns) => bail!(
            "{name} is {}×{}, but it must be a vector, or two columns, of length {length} for {}",
            count(rows),
            count(columns),
            counted(length, "equation")
        ),
    }
}

fn dense(contents: &Contents) -> Result<Vec<Vec<f64>>> {
    let mut rows = vec![vec![0.0; contents.columns]; contents.rows];
    for &(i, j, value) in contents.entries.iter().flatten() {
        rows[i as usize][j as usize] += value;
    }
    let mut values = rows.iter().chain(&contents.rhs).flatten();
    if !values.all(|value| value.is_finite()) {
        bail!("an entry is not a finite number");
    }
    Ok(rows)
}

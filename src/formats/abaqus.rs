//! Abaqus's matrix input format: `node, dof, node, dof, value`, for one triangle of a symmetric
//! matrix or the whole of any other. Its coordinate format is a table of triplets.

use super::choices::{Choices, way};
use std::collections::{BTreeMap, BTreeSet};

use super::complex::Complex;
use super::contents::{Contents, Shape};
use super::listing::{Listing, data_lines, expected, read_lines};
use super::number::parse_number;
use super::table::{self, Layout};
use crate::error::{Result, bail};
use crate::system::MOST_NAMED;

const FORMAT: &str = "an Abaqus matrix file";
const KEYWORDS: [&str; 3] = ["*MATRIX", "*CLOAD", "*USER ELEMENT"];
/// A table of five columns and at least this many rows is neither A nor [A b].
const DECISIVE_LINES: usize = 6;

/// A degree of freedom of a node. The nodes that Abaqus adds inside elements are negative.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Unknown {
    node: i64,
    dof: u8,
}

impl Unknown {
    fn parse(node: &str, dof: &str) -> Option<Self> {
        Some(Self {
            node: node.parse().ok().filter(|&node| node != 0)?,
            dof: dof.parse().ok().filter(|&dof| dof != 0)?,
        })
    }
}

struct Entry {
    row: Unknown,
    column: Unknown,
    value: f64,
}

impl Entry {
    fn parse(line: &str) -> Result<Self> {
        if let [row_node, row_dof, column_node, column_dof, value] = fields(line)[..]
            && let Some(row) = Unknown::parse(row_node, row_dof)
            && let Some(column) = Unknown::parse(column_node, column_dof)
        {
            let value = parse_number(value)?;
            return Ok(Self { row, column, value });
        }
        Err(expected("node, dof, node, dof, value", line))
    }
}

fn fields(line: &str) -> Vec<&str> {
    if line.contains(',') {
        line.trim_end_matches(',')
            .split(',')
            .map(str::trim)
            .collect()
    } else {
        line.split_whitespace().collect()
    }
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    data_lines(text).filter(|line| !line.starts_with("**"))
}

pub fn recognises(text: &str) -> bool {
    let head: Vec<&str> = lines(text).take(DECISIVE_LINES).collect();
    let Some(first) = head.first() else {
        return false;
    };
    if first.starts_with('*') {
        let first = first.to_uppercase();
        return KEYWORDS.iter().any(|keyword| first.starts_with(keyword));
    }
    let matrix_lines = head.iter().take_while(|line| !line.starts_with('*'));
    let entries: Result<Vec<Entry>> = matrix_lines.map(|line| Entry::parse(line)).collect();
    let has_diagonal =
        entries.is_ok_and(|entries| entries.iter().any(|entry| entry.row == entry.column));
    let is_marked = if could_be_table(text) {
        head.iter().all(|line| line.contains(['e', 'E']))
    } else {
        head.iter().any(|line| line.contains(['.', 'e', 'E']))
    };
    has_diagonal && head.len() > 1 && is_marked
}

/// Whether the lines could be the rows of a 5×5 matrix, or of [A b] for four unknowns.
fn could_be_table(text: &str) -> bool {
    let has_keyword = lines(text)
        .take(DECISIVE_LINES)
        .any(|line| line.starts_with('*'));
    matches!(lines(text).take(DECISIVE_LINES).count(), 4 | 5) && !has_keyword
}

pub fn read(text: &str, choices: &mut Choices) -> Result<Contents> {
    let as_abaqus = way(
        "abaqus",
        "the rows as Abaqus's 'node, dof, node, dof, value'",
    );
    if choices.is_chosen(Layout::Dense.name())
        || (could_be_table(text) && !choices.either(as_abaqus, Layout::Dense.way()))
    {
        return table::read(text, choices);
    }
    let mut model = Model::default();
    read_lines(text, FORMAT, lines(text), |line| model.read(line))?;
    model.into_contents()
}

#[derive(Default)]
struct Model {
    entries: Vec<Entry>,
    is_unsymmetric: bool,
    /// `None` until `*CLOAD` starts the loads.
    loads: Option<BTreeMap<Unknown, f64>>,
}

impl Model {
    fn read(&mut self, line: &str) -> Result<()> {
        if line.starts_with('*') {
            return self.read_keyword(line);
        }
        let Some(loads) = &mut self.loads else {
            self.entries.push(Entry::parse(line)?);
            return Ok(());
        };
        if let [node, dof, value] = fields(line)[..]
            && let Some(unknown) = Unknown::parse(node, dof)
        {
            *loads.entry(unknown).or_default() += parse_number(value)?;
            return Ok(());
        }
        Err(expected("a load as node, dof, value", line))
    }

    fn read_keyword(&mut self, line: &str) -> Result<()> {
        let plain = line.to_uppercase().replace(' ', "");
        let words: Vec<&str> = plain.split(',').collect();
        let is_understood =
            |parameter: &&str| parameter.starts_with("NAME=") || parameter.starts_with("TYPE=");
        match &words[..] {
            ["*CLOAD"] | ["*CLOAD", "REAL"] if self.loads.is_none() => {
                self.loads = Some(BTreeMap::new());
            }
            ["*MATRIXINPUT", parameters @ ..]
                if self.entries.is_empty() && parameters.iter().all(is_understood) =>
            {
                self.is_unsymmetric = parameters.contains(&"TYPE=UNSYMMETRIC");
            }
            _ => {
                let wanted = "one assembled matrix, unscaled, and at most one real *CLOAD";
                return Err(expected(wanted, line));
            }
        }
        Ok(())
    }

    /// Numbers the unknowns by node, and within a node by degree of freedom.
    fn into_contents(self) -> Result<Contents> {
        if self.entries.is_empty() {
            bail!(
                "this Abaqus file holds no matrix; loads are read after theirs, as in: cat job_STIF1.mtx job_LOAD1.mtx | residuum -"
            );
        }
        let named = self
            .entries
            .iter()
            .flat_map(|entry| [entry.row, entry.column]);
        let mut unknowns = BTreeSet::new();
        unknowns.extend(named);
        let index: BTreeMap<Unknown, u32> = unknowns.into_iter().zip(0..).collect();
        let mut listing = Listing::default();
        for Entry { row, column, value } in self.entries {
            listing.push(index[&row], index[&column], Complex::new(value, 0.0));
        }
        let mut contents = listing.into_contents(Shape::new(index.len(), index.len()))?;
        if !self.is_unsymmetric {
            contents.mirror_lone_triangle()?;
        }
        contents.unknowns = index
            .keys()
            .take(MOST_NAMED)
            .map(|Unknown { node, dof }| format!("node{node}_dof{dof}"))
            .collect();
        if let Some(loads) = self.loads {
            contents.rhs = Some(load_vector(&loads, &index)?);
            contents.rhs_origin = Some("the loads".to_owned());
        }
        Ok(contents)
    }
}

fn load_vector(loads: &BTreeMap<Unknown, f64>, index: &BTreeMap<Unknown, u32>) -> Result<Vec<f64>> {
    let mut b = vec![0.0; index.len()];
    for (unknown, &load) in loads {
        let Some(&row) = index.get(unknown) else {
            let Unknown { node, dof } = unknown;
            bail!("an Abaqus load acts on node {node}, dof {dof}, which the matrix does not have");
        };
        b[row as usize] = load;
    }
    Ok(b)
}

//! The values that are worked out: a number, or one array that may be wrapped, transposed and times a number.

use std::rc::Rc;

use super::syntax::{Call, arguments_in, first_name, is_name};
use super::workspace::{Storage, Value, Workspace};
use crate::error::{Error, Result, bail};
use crate::formats::complex::Complex;
use crate::formats::decode::offset_of;
use crate::formats::formula::{Exact, MOST_NESTING, evaluate};
use crate::formats::lines::{group_length, split_outside_brackets};
use crate::formats::literal::{self, Array, Entry};

/// Functions that leave the entries of an array as they are.
const WRAPPERS: [&str; 14] = [
    "array",
    "asarray",
    "matrix",
    "Matrix",
    "mat",
    "sparse",
    "full",
    "double",
    "float64",
    "copy",
    "csr_matrix",
    "csc_matrix",
    "csr_array",
    "csc_array",
];
/// What changes only the shape of a vector, which does not matter for b.
const RESHAPINGS: [&str; 5] = [
    "(:)",
    ".flatten()",
    ".ravel()",
    ".reshape(-1,1)",
    ".reshape((-1,1))",
];

type Stored = (Rc<Array>, Storage);

impl<'a> Workspace<'a> {
    /// `text` is a slice of the source's code. `Ok(None)` says that it is of no form that is worked out.
    pub fn evaluate(&self, text: &str) -> Result<Option<Value>> {
        self.value_at(text, 0)
    }

    pub fn scalar(&self, text: &str) -> Result<Exact> {
        if self.source.is_python && text.contains('^') {
            bail!("in Python ^ is no power; write **");
        }
        evaluate(text, self)
    }

    fn value_at(&self, text: &str, depth: usize) -> Result<Option<Value>> {
        if depth > MOST_NESTING {
            bail!("the brackets are nested too deeply");
        }
        for operand in split_outside_brackets(text, |c| "+-*/^".contains(c)) {
            // The dot is that of MATLAB's `.*`.
            let operand = operand.trim_end_matches('.');
            if let Some(array) = self.operand(operand, depth + 1)? {
                let start = offset_of(text, operand);
                return self.with_factor(array, &text[..start], &text[start + operand.len()..]);
            }
        }
        Ok(self.scalar(text).ok().map(Value::Scalar))
    }

    /// Multiplies an array by what stands `before` and `after` it, if that is no more than a factor.
    fn with_factor(
        &self,
        (array, storage): Stored,
        before: &str,
        after: &str,
    ) -> Result<Option<Value>> {
        if before.trim().is_empty() && after.trim().is_empty() {
            return Ok(Some(Value::Array(array, storage)));
        }
        if let Some(after) = after
            .trim_start()
            .strip_prefix("^T")
            .filter(|after| self.get("T").is_none() && after.trim().is_empty())
        {
            return self.with_factor((Rc::new(array.transposed()), storage), before, after);
        }
        let after = after.trim_start().trim_start_matches('.');
        let before = before.replace(".*", "*");
        let with = |stand_in: u8| self.scalar(&format!("{before} {stand_in} {after}")).ok();
        let (Some(zero), Some(factor), Some(twice)) = (with(0), with(1), with(2)) else {
            return Ok(None);
        };
        if !zero.is_zero() || twice != &factor + &factor || matches!(storage, Storage::List { .. })
        {
            return Ok(None);
        }
        self.spend(array.length())?;
        let stays_whole =
            factor.to_whole().is_some() && !format!("{before}{after}").contains(['.', '/']);
        let storage = if stays_whole {
            storage
        } else {
            Storage::Numbers
        };
        Ok(Some(Value::Array(
            Rc::new(Rc::unwrap_or_clone(array).times(&factor)?),
            storage,
        )))
    }

    /// Returns the array that an operand is, with the marks that follow it applied.
    fn operand(&self, text: &str, depth: usize) -> Result<Option<Stored>> {
        let Some(((mut array, mut storage), after)) = self.primary(text, depth)? else {
            return Ok(None);
        };
        let marks: String = after.split_whitespace().collect();
        let mut rest = marks.as_str();
        while !rest.is_empty() {
            self.spend(array.length())?;
            let after_any = |marks: &[&str]| marks.iter().find_map(|mark| rest.strip_prefix(mark));
            rest = if let Some(rest) = after_any(&[".'", ".T", ".transpose()"]) {
                array = Rc::new(array.transposed());
                rest
            } else if let Some(rest) = after_any(&["'"]) {
                array = Rc::new(array.transposed().conjugated()?);
                rest
            } else if let Some(rest) = after_any(&[".astype(float)", ".astype(np.float64)"]) {
                storage = Storage::Numbers;
                rest
            } else if let Some(rest) =
                after_any(&[".copy()"]).or(after_any(&RESHAPINGS).filter(|_| array.is_vector()))
            {
                rest
            } else if let Some((rows, rest)) = self.reshaped(&array, rest) {
                array = Rc::new(rows);
                rest
            } else {
                return Ok(None);
            };
        }
        Ok(Some((array, storage)))
    }

    /// Applies the `.reshape(2, 2)` that `marks` start with, and returns those after it.
    fn reshaped<'t>(&self, array: &Array, marks: &'t str) -> Option<(Array, &'t str)> {
        let call = Call::starting(marks.strip_prefix('.')?)
            .filter(|call| call.function == "reshape" && call.owner.is_empty())?;
        let (zeros, _) = self.filled("zeros", &call.arguments).ok()??;
        let entries: Vec<Entry> = array.entries().cloned().collect();
        let rows = entries
            .chunks(zeros.columns())
            .map(<[Entry]>::to_vec)
            .collect();
        (zeros.length() == entries.len()).then(|| (Array::of(rows), call.after))
    }

    /// Returns the array that `text` starts with, and what follows it.
    fn primary<'t>(&self, text: &'t str, depth: usize) -> Result<Option<(Stored, &'t str)>> {
        let name = first_name(text);
        if let Some(Ok(Value::Array(array, storage))) =
            self.get(name).filter(|_| !self.constants.has(name))
        {
            return Ok(Some(((array.clone(), *storage), &text[name.len()..])));
        }
        if let Some(call) = Call::starting(text) {
            return Ok(self.made_by(&call, depth)?.map(|array| (array, call.after)));
        }
        if !text.starts_with(['[', '(']) {
            return Ok(None);
        }
        let Some(length) = group_length(text) else {
            return Err(self.source.locate(
                text,
                Error::new(format!("a {} is never closed", &text[..1])),
            ));
        };
        let inside = &text[1..length - 1];
        let array = if text.starts_with('[') || arguments_in(inside).len() > 1 {
            Some(self.literal(inside)?)
        } else {
            self.array_at(inside, depth)?
        };
        Ok(array.map(|array| (array, &text[length..])))
    }

    fn array_at(&self, text: &str, depth: usize) -> Result<Option<Stored>> {
        Ok(match self.value_at(text, depth)? {
            Some(Value::Array(array, storage)) => Some((array, storage)),
            _ => None,
        })
    }

    fn literal(&self, inside: &str) -> Result<Stored> {
        let is_python = self.source.is_python;
        let locate = |part: &str, error| self.source.locate(part, error);
        if is_python && inside.contains('^') {
            return Err(locate(
                inside,
                Error::new("in Python ^ is no power; write **"),
            ));
        }
        let array = literal::parse(inside, is_python, self, &locate)?;
        let is_whole = !inside.contains(['.', '/'])
            && array
                .entries()
                .all(|entry| entry.value.re.fract() == 0.0 && entry.value.im == 0.0);
        let storage = if is_python {
            Storage::List { is_whole }
        } else {
            Storage::Numbers
        };
        Ok((Rc::new(array), storage))
    }

    fn made_by(&self, call: &Call, depth: usize) -> Result<Option<Stored>> {
        let (types, arguments): (Vec<&str>, Vec<&str>) = call
            .arguments
            .iter()
            .partition(|argument| is_type(argument));
        let has_type = |word: &str| types.iter().any(|name| name.contains(word));
        let made = match (call.function, &arguments[..]) {
            ("zeros" | "ones" | "eye" | "identity", _) => self.filled(call.function, &arguments)?,
            ("transpose", [inside]) => self
                .array_at(inside, depth)?
                .map(|(array, storage)| (Rc::new(array.transposed()), storage)),
            (function, [inside]) if WRAPPERS.contains(&function) => self.array_at(inside, depth)?,
            _ => None,
        };
        let Some((array, storage)) = made else {
            return Ok(None);
        };
        if has_type("int") && array.entries().any(|entry| entry.value.re.fract() != 0.0) {
            return Ok(None);
        }
        let storage = match storage {
            _ if has_type("int") => Storage::Integers,
            Storage::List { is_whole: true } | Storage::Integers
                if types.is_empty() && call.function != "Matrix" =>
            {
                Storage::Integers
            }
            _ => Storage::Numbers,
        };
        Ok(Some((array, storage)))
    }

    /// Returns `zeros(2)`, `ones(2, 1)`, `np.zeros((2, 2))` or `eye(3)`.
    fn filled(&self, function: &str, arguments: &[&str]) -> Result<Option<Stored>> {
        let sizes = match arguments {
            [list] if list.starts_with(['(', '[']) && group_length(list) == Some(list.len()) => {
                arguments_in(&list[1..list.len() - 1])
            }
            _ => arguments.to_vec(),
        };
        let size = |text: &&str| {
            usize::try_from(self.scalar(text).ok()?.to_whole()?)
                .ok()
                .filter(|&size| size > 0)
        };
        let sizes: Option<Vec<usize>> = sizes
            .iter()
            .filter(|text| !text.is_empty())
            .map(size)
            .collect();
        let is_identity = matches!(function, "eye" | "identity");
        let (rows, columns) = match sizes.as_deref() {
            Some(&[n]) if self.source.is_python && !is_identity => (1, n),
            Some(&[n]) => (n, n),
            Some(&[rows, columns]) => (rows, columns),
            _ => return Ok(None),
        };
        self.spend(rows.saturating_mul(columns))?;
        let entry = |i: usize, j: usize| {
            Entry::from(Complex::from(f64::from(
                function == "ones" || (is_identity && i == j),
            )))
        };
        let row = |i: usize| (0..columns).map(|j| entry(i, j)).collect();
        Ok(Some((
            Rc::new(Array::of((0..rows).map(row).collect())),
            Storage::Numbers,
        )))
    }

    /// Returns the entries that `A(1, 2) = value`, `b[0] = value` or `A(1, :) = value` sets.
    pub fn entries_set(
        &self,
        target: &str,
        value: Value,
    ) -> Result<Option<Vec<(usize, usize, Entry)>>> {
        let name = first_name(target);
        let brackets = if self.source.is_python {
            ['[', ']']
        } else {
            ['(', ')']
        };
        let inside = target[name.len()..].trim_start().strip_prefix(brackets[0]);
        let Some(inside) = inside
            .and_then(|inside| inside.strip_suffix(brackets[1]))
            .filter(|_| is_name(name))
        else {
            return Ok(None);
        };
        let (rows, columns) = self
            .array(name)
            .map_or((1, 0), |array| (array.rows.len(), array.columns()));
        let span = |index: &str, size: usize| match index {
            ":" => Some(0..size),
            "end" | "-1" if (index == "-1") == self.source.is_python => {
                Some(size.checked_sub(1)?..size)
            }
            _ => self
                .position(&self.scalar(index).ok()?)
                .ok()
                .map(|at| at..at + 1),
        };
        let spans = match arguments_in(&inside.replace("][", ","))[..] {
            [i, j] => span(i, rows).zip(span(j, columns)),
            [j] if rows == 1 => Some(0..1).zip(span(j, columns)),
            [i] if columns == 1 || self.source.is_python => span(i, rows).zip(Some(0..columns)),
            _ => None,
        };
        let Some((rows, columns)) = spans else {
            return Ok(None);
        };
        let places = rows.len() * columns.len();
        self.spend(places)?;
        let values: Vec<Entry> = match value {
            Value::Scalar(value) => vec![value.into(); places],
            Value::Array(array, _) if array.is_vector() && rows.len().min(columns.len()) == 1 => {
                array.entries().cloned().collect()
            }
            Value::Array(..) => return Ok(None),
        };
        let fits = places > 0 && values.len() == places;
        let places = rows.flat_map(|i| columns.clone().map(move |j| (i, j)));
        Ok(fits.then(|| {
            places
                .zip(values)
                .map(|((i, j), entry)| (i, j, entry))
                .collect()
        }))
    }
}

/// Whether an argument names a type of number, as `dtype=np.float64` does.
fn is_type(argument: &str) -> bool {
    let name = argument
        .rsplit(['=', '.'])
        .next()
        .unwrap_or_default()
        .trim_matches([' ', '"']);
    let kind = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
    matches!(kind, "float" | "double" | "complex" | "int") && !argument.contains(['(', '['])
}

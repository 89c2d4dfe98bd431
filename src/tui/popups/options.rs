//! The stopping rule, b and x0.

use crossterm::event::KeyEvent;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::form::{Field, Form};
use super::{Dialog, Reply};
use crate::error::Result;
use crate::linalg::Norm;
use crate::run::input::Request;
use crate::run::{Criterion, Stopping};
use crate::spec::choose;
use crate::text::exact;
use crate::tui::Palette;
use crate::tui::keys::{Action, Scope};

const VECTOR_HELP: &str = "ones, zeros, random, a number, a list like [1 2 3], or a file. Empty for the system's own.";

pub struct Options {
    form: Form,
    source: String,
}

impl Options {
    pub fn new(stopping: Stopping, request: &Request) -> Self {
        let formulas =
            Criterion::ALL.map(|criterion| format!("{}: {}", criterion.name(), criterion.formula())).join(", ");
        let grid = request.grid.map(|grid| grid.to_string()).unwrap_or_default();
        let form = Form::new(vec![
            Field::typed("tolerance", &exact(stopping.tolerance), "Stop when the criterion is at most this."),
            Field::chosen("criterion", stopping.criterion.name(), Criterion::ALL.map(Criterion::name), &formulas),
            Field::chosen("norm", stopping.norm.name(), Norm::ALL.map(Norm::name), "1, 2, inf or rms."),
            Field::typed("max iterations", &stopping.max_iterations.to_string(), "Give up after this many."),
            Field::typed("b", request.rhs.as_deref().unwrap_or_default(), VECTOR_HELP),
            Field::typed("x0", request.x0.as_deref().unwrap_or_default(), VECTOR_HELP),
            Field::typed("grid", &grid, "The grid that the unknowns lie on, x fastest, such as 40x25."),
        ]);
        Self { form, source: request.source.clone() }
    }

    fn reply(&self) -> Result<Reply> {
        let value = |label: &str| self.form.value(label);
        let stopping = Stopping {
            tolerance: Stopping::parse_tolerance(&value("tolerance"))?,
            criterion: choose(&value("criterion"), &Criterion::ALL, Criterion::name)?,
            norm: choose(&value("norm"), &Norm::ALL, Norm::name)?,
            max_iterations: Stopping::parse_limit(&value("max iterations"))?,
        };
        let given = |label: &str| Some(value(label)).filter(|text| !text.is_empty());
        let grid = given("grid").map(|grid| grid.parse()).transpose()?;
        Ok(Reply::Options(stopping, Request { rhs: given("b"), x0: given("x0"), grid, ..Request::of(&self.source) }))
    }
}

impl Dialog for Options {
    fn scope(&self) -> Scope {
        Scope::Form
    }

    fn title(&self) -> String {
        "Options".to_owned()
    }

    fn size(&self) -> (u16, u16) {
        self.form.size()
    }

    fn note(&self) -> String {
        self.form.help()
    }

    fn draw(&self, palette: Palette, area: Rect, buffer: &mut Buffer) {
        self.form.draw(palette, area, buffer);
    }

    fn act(&mut self, action: Action) -> Result<Option<Reply>> {
        match action {
            Action::Select(by) => self.form.select(by),
            Action::Confirm => return self.reply().map(Some),
            _ => return Ok(Some(Reply::Close)),
        }
        Ok(None)
    }

    fn type_key(&mut self, key: KeyEvent) {
        self.form.type_key(key);
    }

    fn paste(&mut self, text: &str) {
        self.form.paste(text);
    }
}

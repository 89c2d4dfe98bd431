//! A popup that is just a form.

use crossterm::event::KeyEvent;
use ratatui::buffer::Buffer;
use ratatui::layout::{Rect, Size};

use super::dialog::{Dialog, Reply};
use super::form::{Field, Form};
use super::keys::{Action, Scope};
use crate::error::{Result, bail};
use crate::formats::parse_number;
use crate::gallery::ExampleSpec;
use crate::lesson::Tab;
use crate::load::Request;
use crate::spec::{Param, choose};
use crate::text::exact;
use crate::tui::save_item::Item;
use crate::tui::theme::Palette;

// The labels of the fields, by which their values are read back.
const VALUE: &str = "value";
const WHAT: &str = "what";
const FILE: &str = "file";
const CAPTION: &str = "caption";

/// Turns what was typed into a reply, or says what is wrong with it.
type Reader = Box<dyn Fn(&Form) -> Result<Reply>>;

pub struct Prompt {
    title: &'static str,
    form: Form,
    read: Reader,
}

impl Prompt {
    pub fn new(
        title: &'static str,
        fields: Vec<Field>,
        read: impl Fn(&Form) -> Result<Reply> + 'static,
    ) -> Self {
        Self {
            title,
            form: Form::new(fields),
            read: Box::new(read),
        }
    }

    pub fn entry(value: f64) -> Self {
        let field = Field::typed(VALUE, &exact(value), "A number, or a fraction such as 1/3.");
        Self::new("Entry", vec![field], |form| {
            parse_number(&form.value(VALUE)).map(Reply::Entry)
        })
    }

    pub fn parameter(request: Request, example: ExampleSpec, param: Param) -> Self {
        let field = Field::of_param(&example, &param);
        Self::new("Change the problem", vec![field], move |form| {
            let changed = example.with(
                param.key,
                form.value(param.key).trim().to_lowercase().as_str(),
            )?;
            Ok(Reply::Edit(Request {
                source: changed.to_string(),
                ..request.clone()
            }))
        })
    }

    pub fn save(tab: Tab) -> Self {
        let mut items = Item::GENERAL.to_vec();
        let mut what = "←→ chooses: x of the selected method, the history, the sweep, a chart, this panel, the screen, or A and b.";
        let mut kinds = "An .svg name saves this panel. Tables are .csv; x may be .mtx, and the system .mtx, .npz or .petsc too.";
        if tab == Tab::Steps {
            items.insert(0, Item::Working);
            what = "←→ chooses: every step of this working, x, the history, the sweep, a chart, this panel, the screen, or A and b.";
            kinds = "The working is .txt, .md for Markdown, .tex for LaTeX, or .csv. An .svg name saves this panel.";
        }
        let names: Vec<&str> = items.iter().map(|item| item.name()).collect();
        let fields = vec![
            Field::chosen(WHAT, items[0].name(), names, what),
            Field::typed(FILE, "", kinds).with_placeholder("named after what it holds"),
        ];
        Self::new("Save", fields, move |form| {
            let item = choose(&form.value(WHAT), &items, Item::name)?;
            // Only the choice that the form opens with gives way to the file's name.
            let item = if item == items[0] {
                item.or_panel(&form.value(FILE))
            } else {
                item
            };
            let path = item.path(&form.value(FILE))?;
            Ok(Reply::Save {
                item,
                path,
                may_replace: false,
            })
        })
    }

    pub fn slide(file: &str) -> Self {
        let fields = vec![
            Field::typed(CAPTION, "", "A sentence or two for the class."),
            Field::typed(
                FILE,
                file,
                "The lesson that the slide is added to. It is created if it is not there.",
            ),
        ];
        Self::new("Keep this view as a slide", fields, |form| {
            if form.value(FILE).is_empty() {
                bail!("Name a file for the lesson.");
            }
            Ok(Reply::Slide {
                file: form.value(FILE),
                caption: form.value(CAPTION),
            })
        })
    }
}

impl Dialog for Prompt {
    fn scope(&self) -> Scope {
        Scope::Form
    }

    fn title(&self) -> String {
        self.title.to_owned()
    }

    fn size(&self) -> Size {
        self.form.size()
    }

    fn note(&self) -> Option<String> {
        Some(self.form.help())
    }

    fn draw(&self, palette: Palette, area: Rect, buffer: &mut Buffer) {
        self.form.draw(palette, area, buffer);
    }

    fn act(&mut self, action: Action) -> Result<Option<Reply>> {
        match action {
            Action::Select(by) => self.form.select(by),
            Action::Confirm => return (self.read)(&self.form).map(Some),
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

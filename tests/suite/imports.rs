//! Reads which module of the crate takes names from which, for the tests of its layout.

use std::collections::{BTreeMap, BTreeSet};

/// The segments of a path such as `super::app::App`.
type Path = Vec<String>;

/// One name that a `use` line brings in.
struct Use {
    path: Path,
    name: String,
    is_reexport: bool,
}

#[derive(Default)]
struct Module {
    uses: Vec<Use>,
    /// The paths that are written out in the code, such as `theme::dim`.
    paths: Vec<Path>,
}

/// What a path leads to.
enum Target {
    Module(Path),
    /// A type, function or constant that this module defines.
    ItemIn(Path),
    /// Something of another crate, or a local name.
    Elsewhere,
}

/// The modules of a crate, by their paths from its root.
#[derive(Default)]
pub struct Crate(BTreeMap<Path, Module>);

impl Crate {
    /// Adds a file, named as from `src`. An inline module, such as `tests`, counts as a module of its own.
    pub fn add(&mut self, file: &str, source: &str) {
        let mut current: Path = file
            .trim_end_matches(".rs")
            .split('/')
            .filter(|segment| !["mod", "lib"].contains(segment))
            .map(str::to_owned)
            .collect();
        let tokens = tokens(source);
        // For each open brace, whether it opened an inline module.
        let mut braces = Vec::new();
        let mut at = 0;
        self.0.entry(current.clone()).or_default();
        while at < tokens.len() {
            let module = self.0.entry(current.clone()).or_default();
            match tokens[at].as_str() {
                // `use<'a>` is a bound on a return type.
                "use" if tokens[at + 1] != "<" => {
                    let is_reexport = at > 0 && ["pub", ")"].contains(&tokens[at - 1].as_str());
                    at = read_use(&tokens, at + 1, Vec::new(), is_reexport, &mut module.uses);
                }
                "{" => {
                    let is_module = at >= 2 && tokens[at - 2] == "mod";
                    if is_module {
                        current.push(tokens[at - 1].clone());
                    }
                    braces.push(is_module);
                }
                "}" => {
                    let was_module = braces.pop().expect("the braces balance");
                    if was_module {
                        current.pop();
                    }
                }
                "::" => {
                    let mut path = vec![tokens[at - 1].clone(), tokens[at + 1].clone()];
                    while tokens[at + 2] == "::" {
                        at += 2;
                        path.push(tokens[at + 1].clone());
                    }
                    module.paths.push(path);
                }
                _ => {}
            }
            at += 1;
        }
    }

    /// Returns, for each module, the top-level modules that its paths from `crate` or `super` go through.
    pub fn top_level_imports(&self) -> BTreeMap<&Path, BTreeSet<String>> {
        let mut imports = BTreeMap::new();
        for (name, module) in &self.0 {
            let mut used = BTreeSet::new();
            for path in module
                .uses
                .iter()
                .map(|line| &line.path)
                .chain(&module.paths)
            {
                let steps_up = path
                    .iter()
                    .take_while(|segment| *segment == "super")
                    .count();
                if path[0] == "crate" {
                    used.insert(path[1].clone());
                } else if steps_up > 0 && steps_up == name.len() {
                    used.insert(path[steps_up].clone());
                }
            }
            imports.insert(name, used);
        }
        imports
    }

    /// Returns the modules along one import circle within `folder`, or `None` if it has no circle.
    pub fn circle_in(&self, folder: &str) -> Option<Vec<String>> {
        let mut cleared = BTreeSet::new();
        let mut modules = self.0.keys().filter(|name| is_in(name, folder));
        modules.find_map(|name| self.circle_from(name, folder, &mut Vec::new(), &mut cleared))
    }

    /// Searches depth first. `trail` is the way here, and `cleared` holds the modules that lead to no circle.
    fn circle_from(
        &self,
        name: &Path,
        folder: &str,
        trail: &mut Vec<Path>,
        cleared: &mut BTreeSet<Path>,
    ) -> Option<Vec<String>> {
        if let Some(start) = trail.iter().position(|earlier| earlier == name) {
            return Some(trail[start..].iter().map(|name| name.join("::")).collect());
        }
        if cleared.contains(name) || !is_in(name, folder) {
            return None;
        }
        trail.push(name.clone());
        for next in self.imports_of(name) {
            if let Some(circle) = self.circle_from(&next, folder, trail, cleared) {
                return Some(circle);
            }
        }
        trail.pop();
        cleared.insert(name.clone());
        None
    }

    /// Returns the other modules that define a name which this one imports. A re-export is no import.
    fn imports_of(&self, name: &Path) -> BTreeSet<Path> {
        let module = &self.0[name];
        let imported = module.uses.iter().filter(|line| !line.is_reexport);
        let through_a_module =
            |path: &&Path| matches!(self.resolve(name, &path[..1]), Target::Module(_));
        let written_out = module.paths.iter().filter(through_a_module);
        let mut definers = BTreeSet::new();
        for path in imported.map(|line| &line.path).chain(written_out) {
            if let Target::ItemIn(definer) = self.resolve(name, path) {
                definers.insert(definer);
            }
        }
        definers.remove(name);
        definers
    }

    /// Follows a path that is written in the module `from`, through any re-exports.
    fn resolve(&self, from: &Path, path: &[String]) -> Target {
        let mut current = from.clone();
        for (position, segment) in path.iter().enumerate() {
            let child = [&current[..], std::slice::from_ref(segment)].concat();
            let mut uses = self.0[&current].uses.iter();
            let brought_in = uses.find(|line| line.name == *segment && line.path[0] != *segment);
            match (segment.as_str(), brought_in) {
                ("crate", _) => current.clear(),
                ("super", _) => current.truncate(current.len() - 1),
                ("self", _) => {}
                ("*", _) => return Target::ItemIn(current),
                _ if self.0.contains_key(&child) => current = child,
                (_, Some(line)) => match self.resolve(&current, &line.path) {
                    Target::Module(module) => current = module,
                    other => return other,
                },
                _ if position == 0 => return Target::Elsewhere,
                _ => return Target::ItemIn(current),
            }
        }
        Target::Module(current)
    }
}

fn is_in(module: &Path, folder: &str) -> bool {
    module.first().is_some_and(|top| top == folder)
}

/// Reads one branch of a `use` line that continues `path`, and returns the place of the token after it.
fn read_use(
    tokens: &[String],
    mut at: usize,
    mut path: Path,
    is_reexport: bool,
    uses: &mut Vec<Use>,
) -> usize {
    let mut name = None;
    loop {
        match tokens[at].as_str() {
            "{" => {
                while tokens[at] != "}" {
                    at = read_use(tokens, at + 1, path.clone(), is_reexport, uses);
                }
                return at + 1;
            }
            "," | "}" | ";" => break,
            "::" => {}
            "as" => {
                at += 1;
                name = Some(tokens[at].clone());
            }
            "self" if !path.is_empty() => name = path.last().cloned(),
            segment => {
                path.push(segment.to_owned());
                name = Some(segment.to_owned());
            }
        }
        at += 1;
    }
    if let Some(name) = name {
        uses.push(Use {
            path,
            name,
            is_reexport,
        });
    }
    at
}

/// Splits Rust source into words, `::` and single marks, leaving out comments, strings and characters.
fn tokens(source: &str) -> Vec<String> {
    let is_in_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    let mut tokens = Vec::new();
    let mut rest = source.trim_start();
    while let Some(first) = rest.chars().next() {
        let length = if let Some(length) = comment_or_literal_length(rest) {
            length
        } else {
            let length = match first {
                ':' if rest.starts_with("::") => 2,
                _ if is_in_word(first) => rest
                    .find(|letter| !is_in_word(letter))
                    .unwrap_or(rest.len()),
                _ => first.len_utf8(),
            };
            tokens.push(rest[..length].to_owned());
            length
        };
        rest = rest[length..].trim_start();
    }
    tokens
}

/// Returns the length of the comment, string or character that `text` starts with, or `None` if it starts otherwise.
fn comment_or_literal_length(text: &str) -> Option<usize> {
    for (opening, closing) in [("//", "\n"), ("/*", "*/"), ("r\"", "\""), ("r#\"", "\"#")] {
        if let Some(inside) = text.strip_prefix(opening) {
            return Some(opening.len() + inside.find(closing)? + closing.len());
        }
    }
    // A quote that neither an escape nor a second quote follows starts a lifetime.
    let is_character =
        text.starts_with("'\\") || (text.starts_with('\'') && text.chars().nth(2) == Some('\''));
    let quote = if is_character { '\'' } else { '"' };
    let mut letters = text.strip_prefix(quote)?.char_indices();
    while let Some((at, letter)) = letters.next() {
        if letter == quote {
            return Some(at + 2);
        }
        if letter == '\\' {
            letters.next();
        }
    }
    None
}

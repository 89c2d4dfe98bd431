//! What a statement that is not evaluated could change. In doubt, it could.

use std::collections::{HashMap, HashSet};

use super::statements::{Place, Statement};
use super::syntax::{Assignment, Call, arguments_in, first_name, is_name, names_in, targets_in};
use super::workspace::Workspace;

/// These can set any variable.
const SETTERS_OF_ALL: [&str; 8] = [
    "load", "eval", "evalin", "assignin", "run", "source", "exec", "globals",
];
/// MATLAB's commands that take no arguments and set nothing. Any other lone word may run a script.
const HARMLESS_COMMANDS: [&str; 22] = [
    "clc",
    "clf",
    "close",
    "format",
    "tic",
    "toc",
    "figure",
    "hold",
    "grid",
    "drawnow",
    "pause",
    "who",
    "whos",
    "return",
    "break",
    "continue",
    "else",
    "try",
    "catch",
    "otherwise",
    "legend",
    "colorbar",
];
/// Python's functions that change their first argument, though they belong to a library.
const CHANGERS_IN_PLACE: [&str; 6] = [
    "fill_diagonal",
    "put",
    "place",
    "putmask",
    "copyto",
    "shuffle",
];
/// Python's methods that change their owner.
const CHANGING_METHODS: [&str; 16] = [
    "fill",
    "sort",
    "resize",
    "put",
    "itemset",
    "partition",
    "append",
    "extend",
    "insert",
    "pop",
    "remove",
    "reverse",
    "clear",
    "setdiag",
    "row_swap",
    "row_op",
];
/// What follows an array's name in a view of it, which shares its entries.
const VIEWS: [&str; 5] = [".T", ".reshape", ".ravel", ".view", ".transpose"];

/// What a function of the script's own does to arrays outside it.
#[derive(Default)]
struct Function<'a> {
    changes_arguments: bool,
    changed_globals: Vec<&'a str>,
}

/// MATLAB passes and assigns arrays by value, so only Python needs these records.
#[derive(Default)]
pub struct Effects<'a> {
    functions: HashMap<&'a str, Function<'a>>,
    /// For each name that shares its entries with others, the number of its group.
    groups: HashMap<&'a str, usize>,
    group_count: usize,
}

impl<'a> Effects<'a> {
    pub fn in_python(statements: &[Statement<'a>]) -> Self {
        let mut effects = Self::default();
        for body in statements.chunk_by(|p, q| p.place == q.place) {
            if let Place::Function(head) = body[0].place
                && let Some(head) =
                    Call::starting(statements[head].text.trim_start_matches("def").trim_start())
            {
                let function = effects.function(&head, &body[1..]);
                effects.functions.insert(head.function, function);
            } else if let Some(head) = body[0].text.strip_prefix("class ") {
                // An object keeps what it is made from, so any change in its methods may be to that.
                let changes = |statement: &Statement<'a>| {
                    targets_in(statement.text)
                        .iter()
                        .any(|target| target.contains('['))
                };
                let function = Function {
                    changes_arguments: body.iter().any(changes),
                    ..Function::default()
                };
                effects.functions.insert(first_name(head), function);
            }
        }
        effects
    }

    fn function(&self, head: &Call<'a>, body: &[Statement<'a>]) -> Function<'a> {
        // The names that may hold the caller's arrays, and those that surely do not.
        let mut shared: HashSet<&str> = head
            .arguments
            .iter()
            .map(|argument| first_name(argument))
            .collect();
        let mut own = HashSet::new();
        let mut function = Function::default();
        for Statement { text, .. } in body {
            let declared = text.strip_prefix("global ").into_iter().flat_map(names_in);
            for name in declared.chain(self.changed_in_place(text)) {
                if shared.contains(name) {
                    function.changes_arguments = true;
                } else if !own.contains(name) {
                    function.changed_globals.push(name);
                }
            }
            for (name, value) in bindings(text) {
                let viewed = viewed_by(value, |_| false)
                    .filter(|viewed| !own.contains(viewed) || shared.contains(viewed));
                if viewed.is_some() {
                    shared.insert(name);
                } else {
                    shared.remove(name);
                }
                own.insert(name);
            }
        }
        function
    }

    /// Returns the names whose entries a Python statement could change, by an index, an operator, a method or a call.
    fn changed_in_place(&self, text: &'a str) -> Vec<&'a str> {
        let is_compound =
            Assignment::of(text).is_some_and(|assignment| assignment.operator.is_some());
        let targets = targets_in(text)
            .into_iter()
            .filter(|target| is_compound || !is_name(target));
        let mut changed: Vec<&str> = targets.map(first_name).collect();
        changed.extend(text.strip_prefix("del ").map(first_name));
        let stands_alone = |call: &Call| call.after.is_empty() && first_name(text) == call.function;
        for call in Call::all_in(text) {
            let arguments = call
                .arguments
                .iter()
                .map(|argument| argument.rsplit('=').next().unwrap_or_default().trim());
            let changes_arguments = match self.functions.get(call.function) {
                Some(function) => {
                    changed.extend(&function.changed_globals);
                    function.changes_arguments
                }
                // A call whose value is thrown away is made for its effect.
                None => {
                    CHANGERS_IN_PLACE.contains(&call.function)
                        || (stands_alone(&call) && !call.function.ends_with("print"))
                }
            };
            if changes_arguments {
                changed.extend(arguments.filter_map(|argument| viewed_by(argument, |_| true)));
            }
            let outputs = call
                .arguments
                .iter()
                .filter_map(|argument| argument.strip_prefix("out"));
            changed.extend(
                outputs
                    .filter_map(|rest| rest.trim_start().strip_prefix('='))
                    .map(|rest| first_name(rest.trim())),
            );
        }
        let calls_method = |method: &&str| text.contains(&format!(".{method}("));
        if CHANGING_METHODS.iter().any(calls_method) {
            let value = Assignment::of(text).map_or(text, |assignment| assignment.value);
            changed.push(first_name(value.rsplit(": ").next().unwrap_or(value)));
        }
        changed
    }

    /// Notes which names share their entries after a statement.
    pub fn follow_bindings(&mut self, text: &'a str, workspace: &Workspace) {
        let is_matrix = |name: &str| {
            workspace
                .array(name)
                .is_some_and(|array| !array.is_vector())
        };
        for (name, value) in bindings(text) {
            // A list or a dictionary shares the entries of its items.
            let items = value.strip_prefix(['[', '(', '{']).map(|inside| {
                inside
                    .split([',', ':', ']', ')', '}'])
                    .map(str::trim)
                    .filter(|item| is_name(item))
            });
            let viewed = viewed_by(value, is_matrix)
                .into_iter()
                .chain(items.into_iter().flatten());
            let viewed: Vec<&str> = viewed
                .filter(|viewed| {
                    workspace.array(viewed).is_some() || self.groups.contains_key(viewed)
                })
                .collect();
            self.group_count += 1;
            let group = viewed
                .iter()
                .find_map(|viewed| self.groups.get(viewed).copied())
                .unwrap_or(self.group_count);
            self.groups.remove(name);
            for viewed in viewed {
                self.groups.extend([(viewed, group), (name, group)]);
            }
        }
    }

    /// Returns the variables that a statement could change in place, or through a name that shares their entries.
    pub fn changed_by(&self, text: &'a str, workspace: &Workspace<'a>) -> Vec<&'a str> {
        let word = first_name(text);
        let is_command = !text[word.len()..].trim_start().starts_with('=');
        let is_script = !workspace.source.is_python
            && word == text
            && is_name(word)
            && workspace.get(word).is_none()
            && !word.starts_with("end")
            && !HARMLESS_COMMANDS.contains(&word);
        if (SETTERS_OF_ALL.contains(&word) && is_command) || is_script {
            return workspace.names();
        }
        if !workspace.source.is_python {
            return Vec::new();
        }
        let mut changed = self.changed_in_place(text);
        let groups: HashSet<usize> = changed
            .iter()
            .filter_map(|name| self.groups.get(name).copied())
            .collect();
        if !groups.is_empty() {
            changed.extend(
                self.groups
                    .iter()
                    .filter(|(_, group)| groups.contains(group))
                    .map(|(&name, _)| name),
            );
        }
        changed
    }
}

/// Returns the names that a statement binds, each with the formula for it. A loop binds its variable to its range.
fn bindings(text: &str) -> Vec<(&str, &str)> {
    if let Some((names, range)) = text
        .strip_prefix("for ")
        .and_then(|head| head.split_once(" in "))
    {
        let range = range.split(':').next().unwrap_or(range).trim();
        let range = Call::whole(range)
            .filter(|call| call.function == "enumerate")
            .map_or(range, |call| call.arguments[0]);
        return names_in(names).map(|name| (name, range)).collect();
    }
    let Some(Assignment {
        target,
        operator: None,
        value,
    }) = Assignment::of(text)
    else {
        return Vec::new();
    };
    let pairs = arguments_in(target).into_iter().zip(arguments_in(value));
    pairs.filter(|(name, _)| is_name(name)).collect()
}

/// Returns the variable whose entries a formula shares. One index into a variable that `has_rows` does so too.
fn viewed_by(formula: &str, has_rows: impl Fn(&str) -> bool) -> Option<&str> {
    let formula = Call::whole(formula)
        .filter(|call| call.function == "asarray")
        .map_or(formula, |call| call.arguments[0]);
    let name = first_name(formula);
    let after = &formula[name.len()..];
    let is_slice = after.starts_with('[')
        && after.ends_with(']')
        && !after.contains(['+', '*', '/'])
        && (after.contains(':')
            || (has_rows(name) && !after.contains(',') && !after.contains("][")));
    let is_view = after.is_empty()
        || is_slice
        || (VIEWS.iter().any(|view| after.starts_with(view)) && !after.contains(['@', '*']));
    (is_name(name) && is_view).then_some(name)
}

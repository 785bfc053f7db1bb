//! Gathers the clauses of each predicate into one definition, which stands where the first of them stood.

use std::collections::hash_map::Entry;

use fo_parser::{Edit, line_ending};
use rustc_hash::{FxHashMap, FxHashSet};

use super::clause::{self, Lists};
use super::names::{Indicator, Names};
use super::reader::{self, Clause, Run};
use super::term::{Refusal, Term};
use crate::file::File;
use crate::scope::Global;

/// The predicates on lists that programs take for granted. Each calls only itself and those after it.
const LIBRARY: &str = "
    member(X, [X|_]).                  member(X, [_|Rest]) :- member(X, Rest).
    length([], 0).                     length([_|Rest], N) :- N > 0, M is N - 1, length(Rest, M).
    permutation([], []).               permutation(List, [X|Others]) :- select(X, List, Rest), permutation(Rest, Others).
    select(X, [X|Others], Others).     select(X, [Y|Rest], [Y|Kept]) :- select(X, Rest, Kept).
    reverse([], []).                   reverse([X|Rest], Reversed) :- reverse(Rest, Front), append(Front, [X], Reversed).
    append([], Back, Back).            append([X|Rest], Back, [X|Joined]) :- append(Rest, Back, Joined).";

/// What a directive may say that makes no difference here.
const NEEDLESS: [&str; 6] = ["dynamic", "discontiguous", "table", "use_module", "module", "initialization"];

type Predicates<'a> = FxHashMap<Indicator, Vec<&'a Clause>>;

pub(super) fn convert(file: &File, runs: &[Run]) -> Result<Vec<Edit>, Refusal> {
    if let Some(range) = runs.iter().find_map(|run| run.unreadable) {
        return Err(Refusal { range, why: "this is not part of a clause that can be read".into() });
    }
    let (mut names, mut predicates) = (outer_names(file, runs), Predicates::default());
    let mut clauses: Vec<&Clause> = runs.iter().flat_map(|run| &run.clauses).collect();
    clauses.iter().try_for_each(|clause| gather(clause, &mut predicates, &mut names))?;
    let (library, own) = (reader::read(LIBRARY, 0.into()), clauses.len());
    for predicate in library.clauses.chunks(2) {
        let wanted = predicate[0].head.as_ref().map(Term::indicator).unwrap_or_default();
        if !names.is_defined(&wanted)
            && clauses.iter().filter_map(|it| it.body.as_ref()).any(|body| calls(body, &wanted))
        {
            predicate.iter().try_for_each(|clause| gather(clause, &mut predicates, &mut names))?;
            clauses.extend(predicate);
        }
    }

    let lists = if file.uses_queues() { Lists::Queues } else { Lists::Trees };
    let mut writer = Writer { source: file.text(), names, predicates, lists };
    let mut texts = runs.iter().map(|run| writer.lines(&run.clauses)).collect::<Result<Vec<_>, _>>()?;
    for &clause in clauses[own..].iter().step_by(2) {
        texts[runs.len() - 1].extend([String::new()].into_iter().chain(writer.item(clause)?));
    }
    // The comments above the first empty line are the file's heading.
    let comments = &runs[0].clauses[0].comments;
    let heading = comments.iter().position(String::is_empty).map_or(0, |empty| empty + 1);
    texts[0].splice(heading..heading, declarations(file, &writer.names));
    Ok(runs
        .iter()
        .zip(texts)
        .map(|(run, lines)| Edit::replace(run.range, lines.join(line_ending(file.text()))))
        .collect())
}

/// The names that the file declares outside its Prolog.
fn outer_names(file: &File, runs: &[Run]) -> Names {
    let mut names = Names::default();
    for (name, global) in file.globals() {
        match global {
            _ if file.sites(name).iter().all(|it| it.path == file.path && reader::holds(runs, it.range.start())) => {}
            Global::Constant => _ = names.declared.insert(name.clone()),
            Global::Definition(signature) => _ = names.definitions.insert(name.clone(), signature.parameters.len()),
        }
    }
    names
}

fn gather<'a>(clause: &'a Clause, predicates: &mut Predicates<'a>, names: &mut Names) -> Result<(), Refusal> {
    let Some(head) = &clause.head else { return Ok(()) };
    match predicates.entry(head.indicator()) {
        Entry::Occupied(mut entry) => entry.get_mut().push(clause),
        Entry::Vacant(entry) if names.definitions.get(head.name.as_str()) == Some(&entry.key().1) => {
            return head.refuse(format!("`{}` has a `def` already, so add this case to it with `|`", head.name));
        }
        Entry::Vacant(entry) => {
            names.define(entry.key().clone());
            entry.insert(vec![clause]);
        }
    }
    Ok(())
}

fn calls(goal: &Term, predicate: &Indicator) -> bool {
    (&goal.name, goal.arguments.len()) == (&predicate.0, predicate.1)
        || goal.arguments.iter().any(|it| calls(it, predicate))
}

fn declarations(file: &File, names: &Names) -> Vec<String> {
    let std = (names.needs_std && !file.uses_std()).then(|| "use std;".to_owned());
    let constants = names.constants.chunks(12).map(|line| format!("const {};", line.join(", ")));
    let mut lines: Vec<String> = std.into_iter().chain(constants).collect();
    lines.extend(lines.first().map(|_| String::new()));
    lines
}

struct Writer<'a> {
    source: &'a str,
    names: Names,
    /// Those that are not written yet.
    predicates: Predicates<'a>,
    lists: Lists,
}

impl Writer<'_> {
    fn lines(&mut self, clauses: &[Clause]) -> Result<Vec<String>, Refusal> {
        let mut lines = Vec::new();
        for clause in clauses {
            let item = self.item(clause)?;
            if !item.is_empty() {
                lines.extend(clause.comments.iter().cloned().chain(item));
            }
        }
        Ok(lines)
    }

    /// The lines of the item that `clause` starts. There are none if it is part of an earlier one.
    fn item(&mut self, clause: &Clause) -> Result<Vec<String>, Refusal> {
        Ok(match (&clause.head, &clause.body) {
            (Some(head), _) => match self.predicates.remove(&head.indicator()) {
                Some(clauses) => self.definition(head, &clauses)?,
                None => Vec::new(),
            },
            (_, Some(goal)) if !NEEDLESS.contains(&goal.parts().0) => {
                vec![format!("solve {};", clause::query(goal, &mut self.names, self.lists)?)]
            }
            _ => self.source[clause.range].lines().map(|line| format!("// {line}")).collect(),
        })
    }

    fn definition(&mut self, head: &Term, clauses: &[&Clause]) -> Result<Vec<String>, Refusal> {
        let parameters = parameters(clauses, head.arguments.len());
        let start = format!("def {} :=", clause::applied(self.names.predicate(head), &parameters));
        if let [only] = clauses {
            return Ok(vec![format!(
                "{start} {};",
                clause::case(only, &parameters, &mut self.names, self.lists)?.text
            )]);
        }
        let mut lines = vec![start];
        for (index, clause) in clauses.iter().enumerate() {
            let comments = clause.comments.iter().filter(|comment| index > 0 && !comment.is_empty());
            lines.extend(comments.map(|comment| format!("    {comment}")));
            let case = clause::case(clause, &parameters, &mut self.names, self.lists)?.within(clause::DISJUNCTION);
            let end = if index + 1 == clauses.len() { ";" } else { "" };
            lines.push(format!("  {} {case}{end}", if index == 0 { ' ' } else { '|' }));
        }
        Ok(lines)
    }
}

/// For each position, the name that a clause gives to the whole argument, or else a new one.
fn parameters(clauses: &[&Clause], arity: usize) -> Vec<String> {
    let terms = clauses.iter().flat_map(|clause| clause.head.iter().chain(&clause.body));
    let used: FxHashSet<&str> = terms.flat_map(Term::variables).collect();
    let letters = ["X", "Y", "Z"].map(String::from).into_iter().filter(|_| arity <= 3);
    let mut fresh =
        letters.chain((1..).map(|number| format!("X{number}"))).filter(|name| !used.contains(name.as_str()));
    let mut chosen: Vec<String> = Vec::new();
    for position in 0..arity {
        let mut given = clauses.iter().filter_map(|clause| clause.head.as_ref()?.arguments[position].as_variable());
        let own = given.find(|name| !name.starts_with('_') && !chosen.iter().any(|other| other == name));
        chosen.extend(own.map(String::from).or_else(|| fresh.next()));
    }
    chosen
}

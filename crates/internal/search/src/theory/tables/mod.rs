//! Small domains. A constraint on a few variables with a few values each becomes a table, and the
//! table becomes clauses over one literal for each value. Unit propagation then does what arc
//! consistency does, and the other theories never see the constraint.

mod permutations;
mod table;

use std::collections::{BTreeMap, BTreeSet};

use fo_budget::Fallible;
use indexmap::IndexMap;

use table::Table;

use crate::graph::{Atom, Choice, Graph, Path, Ref, Value, VarSet};
use crate::search::{Axiom, Candidate, Checker, Lemmas, Theory};
use crate::theory::integers::ranges;
use fo_arithmetic::{Cmp, Linear};
use fo_sat::Lit;

/// A range of whole numbers with more values is left to the simplex.
const LONGEST_RANGE: i64 = 64;

type Clauses = Vec<Vec<Ref>>;

pub(super) struct Tables;

impl Theory for Tables {
    fn checker(&self) -> Box<dyn Checker> {
        Box::new(Tables)
    }
}

impl Checker for Tables {
    fn reads(&self, _: &Atom) -> bool {
        false
    }

    fn introduce(&mut self, _: &mut Graph, _: &Atom, _: Lit) -> Vec<Axiom> {
        Vec::new()
    }

    fn restate(&mut self, graph: &mut Graph, conjuncts: &mut Vec<Ref>) -> Fallible<Clauses> {
        let ranges = small_ranges(graph, conjuncts);
        let Some(domains) = graph.domains_within(conjuncts, ranges)? else { return Ok(Clauses::new()) };
        let mut clauses: Clauses =
            domains.values().map(|choices| choices.iter().map(|choice| choice.formula).collect()).collect();
        let mut groups: IndexMap<VarSet, Vec<Ref>> = IndexMap::new();
        let is_confined = |part: &mut Ref| {
            !graph.is_quantified(*part) && graph.members(graph.vars(*part)).iter().all(|var| domains.contains_key(var))
        };
        for part in conjuncts.extract_if(.., is_confined) {
            groups.entry(graph.vars(part)).or_default().push(part);
        }
        // The domains say all that the conjuncts about one variable do.
        groups.retain(|vars, _| graph.members(*vars).len() != 1);
        let mut different = Vec::new();
        for (vars, parts) in groups {
            let columns = graph.members(vars).iter().map(|var| &domains[var][..]).collect();
            match Table::of(graph, columns, &parts)? {
                Some(table) => {
                    table.add_clauses(&mut clauses);
                    different.extend(table.different_pair());
                }
                None => conjuncts.extend(parts),
            }
        }
        permutations::add_clauses(&domains, &different, &mut clauses)?;
        let still_used: BTreeSet<Path> =
            conjuncts.iter().flat_map(|part| graph.members(graph.vars(*part))).copied().collect();
        for choices in still_used.iter().filter_map(|var| domains.get(var)) {
            clauses.extend(gaps(graph, choices).unwrap_or_default());
        }
        Ok(clauses)
    }

    fn check(&mut self, _: Candidate) -> Fallible<Result<(), Lemmas>> {
        Ok(Ok(()))
    }
}

/// The values of the whole variables with short ranges that some disjunction, such as `x != y`, or some
/// product ties together. Bounds alone are better left to the simplex.
fn small_ranges(graph: &mut Graph, conjuncts: &[Ref]) -> BTreeMap<Path, Vec<Value>> {
    let mut ranges = ranges(graph, conjuncts);
    ranges.retain(|_, range| range.count() <= LONGEST_RANGE.into());
    let mut tied = BTreeSet::new();
    for part in conjuncts.iter().filter(|_| !ranges.is_empty()) {
        let vars = graph.members(graph.vars(*part));
        let is_linear = graph.atom(*part).is_some() && graph.applications_of(*part).is_empty();
        if !is_linear && (2..=3).contains(&vars.len()) && vars.iter().all(|var| ranges.contains_key(var)) {
            tied.extend(vars.iter().copied());
        }
    }
    let mut values = |var| ranges[&var].values().map(|value| graph.number(Linear::constant(value))).collect();
    tied.into_iter().map(|var| (var, values(var))).collect()
}

/// That a variable, all of whose values are numbers, is not outside or between them. These bounds
/// serve the constraints that are too wide for a table.
fn gaps(graph: &mut Graph, choices: &[Choice]) -> Option<Clauses> {
    let mut clauses = vec![Vec::new()];
    for choice in choices {
        let excess = choice.var.linear().minus(&Linear::constant(graph.constant(choice.value)?.clone()));
        clauses.last_mut()?.push(graph.compare(excess.negated(), Cmp::Le));
        clauses.push(vec![graph.compare(excess, Cmp::Le)]);
    }
    Some(clauses)
}

//! All that `fo-solver` offers.

use fo_logic::Formula;
use fo_logic::Name;
use fo_logic::Query;
use fo_logic::Rational;
use fo_logic::Sentence;
use fo_logic::Term;
use fo_solver::*;
use std::alloc::GlobalAlloc;
use std::alloc::System;
use std::fmt::Debug;
use std::fmt::Display;
use std::hash::Hash;
use std::ops::Range;
use std::time::Duration;

use super::is;

fn answer_fields(
    Answer { verdict, solved, short, table, partial, example, counterexample, derived, optimum, reason, note, .. }: Answer,
) -> (
    Verdict,
    Option<Formula>,
    Option<Formula>,
    Option<Table>,
    Option<Formula>,
    Option<Formula>,
    Option<Formula>,
    Option<Formula>,
    Option<Optimum>,
    Option<Reason>,
    Option<Note>,
) {
    (verdict, solved, short, table, partial, example, counterexample, derived, optimum, reason, note)
}
fn answer_traits()
where
    Answer: Send + Sync + Clone + Debug + PartialEq + Eq,
{
}
fn answer_unknown(reason: Reason) -> Answer {
    Answer::unknown(reason)
}
fn answer_obstacle<'s>(this: &'s Answer) -> Option<&'s Reason> {
    Answer::obstacle(this)
}

fn form_variants(value: Form) {
    match value {
        Form::Both | Form::Short | Form::Cases => {}
        _ => {}
    }
}
fn form_traits()
where
    Form: Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq + Hash,
{
}

fn note_variants(value: Note) {
    match value {
        Note::IrrationalRoots(a) => is::<Vec<Rational>>(a),
        _ => {}
    }
}
fn note_traits()
where
    Note: Send + Sync + Clone + Debug + PartialEq + Eq + Display,
{
}

fn optimum_variants(value: Optimum) {
    match value {
        Optimum::Attained(a) => is::<Rational>(a),
        Optimum::Approached(a) => is::<Rational>(a),
        Optimum::Unbounded => {}
    }
}
fn optimum_traits()
where
    Optimum: Send + Sync + Clone + Debug + PartialEq + Eq,
{
}

fn reason_variants(value: Reason) {
    match value {
        Reason::Products(a) => is::<Vec<String>>(a),
        Reason::Between(a, b) => is::<(Rational, Rational)>((a, b)),
        Reason::Size(a) => is::<String>(a),
        Reason::Recursion(a) => is::<String>(a),
        Reason::Internal(a) => is::<String>(a),
        Reason::Time | Reason::Memory | Reason::Cancelled => {}
        _ => {}
    }
}
fn reason_traits()
where
    Reason: Send + Sync + Clone + Debug + PartialEq + Eq + Display,
{
}

fn table_fields(Table { columns, rows, .. }: Table) -> (Vec<Name>, Vec<Vec<Term>>) {
    (columns, rows)
}
fn table_traits()
where
    Table: Send + Sync + Clone + Debug + PartialEq + Eq,
{
}

fn verdict_variants(value: Verdict) {
    match value {
        Verdict::Unknown(a) => is::<Reason>(a),
        Verdict::True | Verdict::False | Verdict::Contingent => {}
    }
}
fn verdict_traits()
where
    Verdict: Send + Sync + Clone + Debug + PartialEq + Eq + Display,
{
}

fn cancel_traits()
where
    Cancel: Send + Sync + Clone + Debug + Default,
{
}
fn cancel_cancel(this: &Cancel) {
    Cancel::cancel(this)
}
fn cancel_is_cancelled(this: &Cancel) -> bool {
    Cancel::is_cancelled(this)
}

fn limits_fields(Limits { time, memory, cancel }: Limits) -> (Duration, usize, Cancel) {
    (time, memory, cancel)
}
fn limits_traits()
where
    Limits: Send + Sync + Clone + Debug + Default,
{
}

fn metered_fields<A>(Metered { 0: field0 }: Metered<A>) -> (A,) {
    (field0,)
}
fn metered_traits()
where
    Metered<System>: GlobalAlloc,
{
}

fn example(query: &Query, limits: &Limits) -> Result<Option<Formula>, Reason> {
    fo_solver::example(query, limits)
}

fn decomposition_fields(Decomposition { reachable, parts, .. }: Decomposition) -> (Vec<Name>, [Formula; 3]) {
    (reachable, parts)
}
fn decomposition_traits()
where
    Decomposition: Send + Sync + Clone + Debug,
{
}

fn derivation_fields(
    Derivation { normalised, normalisation, steps, sections, omitted, answer, .. }: Derivation,
) -> (Option<Formula>, Sentence, Vec<Step>, Vec<Section>, usize, Answer) {
    (normalised, normalisation, steps, sections, omitted, answer)
}
fn derivation_traits()
where
    Derivation: Send + Sync + Clone + Debug,
{
}

fn rule_variants(value: Rule) {
    match value {
        Rule::Numbered(a) => is::<u8>(a),
        Rule::Named(a) => is::<&'static str>(a),
        _ => {}
    }
}
fn rule_traits()
where
    Rule: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Display,
{
}

fn section_fields(
    Section { case, steps, before, after, .. }: Section,
) -> (Option<(usize, usize)>, Range<usize>, Formula, Formula) {
    (case, steps, before, after)
}
fn section_traits()
where
    Section: Send + Sync + Clone + Debug,
{
}

fn step_fields(
    Step { rule, description, sentence, routine, before, after, decomposition, formula, .. }: Step,
) -> (Rule, String, Sentence, bool, Formula, Formula, Option<Decomposition>, Formula) {
    (rule, description, sentence, routine, before, after, decomposition, formula)
}
fn step_traits()
where
    Step: Send + Sync + Clone + Debug,
{
}

const _: usize = STACK_BYTES;

fn engine_variants(value: Engine) {
    match value {
        Engine::Auto | Engine::Rules | Engine::Search => {}
    }
}
fn engine_traits()
where
    Engine: Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq + Hash,
{
}

fn solve(query: &Query, engine: Engine, limits: &Limits) -> Answer {
    fo_solver::solve(query, engine, limits)
}

fn solve_for(query: &Query, engine: Engine, form: Form, limits: &Limits) -> Answer {
    fo_solver::solve_for(query, engine, form, limits)
}

fn decide(query: &Query, limits: &Limits) -> Verdict {
    fo_solver::decide(query, limits)
}

fn explain(query: &Query, limits: &Limits, most_steps: usize) -> Derivation {
    fo_solver::explain(query, limits, most_steps)
}

//! All that `fo-decomposable` offers.

use fo_decomposable::*;
use fo_logic::Formula;
use fo_logic::Name;
use fo_logic::Query;
use fo_logic::Rational;
use fo_logic::Sentence;
use std::fmt::Debug;
use std::fmt::Display;
use std::hash::Hash;
use std::sync::Arc;
use std::time::Duration;

use super::is;

/// Theories of a program's own.
struct Own;
struct OwnFlexible;

fn limit_variants(value: Limit) {
    match value {
        Limit::Size(a) => is::<usize>(a),
        Limit::Depth(a) => is::<usize>(a),
        Limit::Time | Limit::Cancelled => {}
        _ => {}
    }
}
fn limit_traits()
where
    Limit: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Display,
{
}

fn limits_fields(
    Limits { time, size, steps, cancelled }: Limits,
) -> (Duration, usize, usize, Arc<dyn Fn() -> bool + Send + Sync>) {
    (time, size, steps, cancelled)
}
fn limits_traits()
where
    Limits: Send + Sync + Clone + Default,
{
}

fn derivation_fields(
    Derivation { rules, theory, steps, omitted, result, verdict, .. }: Derivation,
) -> (Rules, Title, Vec<Step>, usize, Option<Formula>, Verdict) {
    (rules, theory, steps, omitted, result, verdict)
}
fn derivation_traits()
where
    Derivation: Send + Sync + Clone + Debug + PartialEq + Eq,
{
}

fn part_fields(Part { variables, formula, .. }: Part) -> (Vec<Name>, Formula) {
    (variables, formula)
}
fn part_traits()
where
    Part: Send + Sync + Clone + Debug + PartialEq + Eq,
{
}

fn parts_fields(Parts { first, second, third, reachable, .. }: Parts) -> (Part, Part, Part, Vec<Name>) {
    (first, second, third, reachable)
}
fn parts_traits()
where
    Parts: Send + Sync + Clone + Debug + PartialEq + Eq,
{
}

fn rule_variants(value: Rule) {
    match value {
        Rule::Numbered(a) => is::<u8>(a),
        Rule::Expansion
        | Rule::Normalisation
        | Rule::Working
        | Rule::Simplification
        | Rule::Conclusion
        | Rule::Check => {}
        _ => {}
    }
}
fn rule_traits()
where
    Rule: Send + Sync + Clone + Copy + Debug + PartialEq + Eq,
{
}
fn rule_label(this: Rule) -> String {
    Rule::label(this)
}

fn rules_variants(value: Rules) {
    match value {
        Rules::Five | Rules::Six => {}
    }
}
fn rules_traits()
where
    Rules: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash,
{
}
fn rules_count(this: Rules) -> u8 {
    Rules::count(this)
}
fn rules_section(this: Rules) -> &'static str {
    Rules::section(this)
}

fn step_fields(
    Step { rule, depth, sentence, before, after, routine, parts, formula, .. }: Step,
) -> (Rule, usize, Sentence, Formula, Formula, bool, Option<Parts>, Formula) {
    (rule, depth, sentence, before, after, routine, parts, formula)
}
fn step_traits()
where
    Step: Send + Sync + Clone + Debug + PartialEq + Eq,
{
}

fn verdict_variants(value: Verdict) {
    match value {
        Verdict::Unknown(a) => is::<Limit>(a),
        Verdict::True | Verdict::False | Verdict::Contingent => {}
    }
}
fn verdict_traits()
where
    Verdict: Send + Sync + Clone + Copy + Debug + PartialEq + Eq,
{
}

fn outside_fields(Outside { reason, covered_by, .. }: Outside) -> (Sentence, Option<u8>) {
    (reason, covered_by)
}
fn outside_traits()
where
    Outside: Send + Sync + Clone + Debug + PartialEq + Eq + Display + std::error::Error,
{
}
fn outside_message(this: &Outside) -> Sentence {
    Outside::message(this)
}

fn procedure_variants<'a>(value: Procedure<'a>) {
    match value {
        Procedure::Five(a) => is::<&'a dyn InfinitelyDecomposable>(a),
        Procedure::Six(a) => is::<&'a dyn ZeroInfinitelyDecomposable>(a),
    }
}
fn procedure_traits()
where
    Procedure<'static>: Send + Sync + Clone + Copy,
{
}

fn atom_variants(value: Atom) {
    match value {
        Atom::Equal(a, b) => is::<(Variable, Variable)>((a, b)),
        Atom::Tree(a, b, c) => is::<(Variable, Symbol, Vec<Variable>)>((a, b, c)),
        Atom::Num(a) => is::<Variable>(a),
        Atom::Arbre(a) => is::<Variable>(a),
        Atom::Equation(a, b) => is::<(Linear, Linear)>((a, b)),
        Atom::Less(a, b) => is::<(Linear, Linear)>((a, b)),
        Atom::False => {}
    }
}
fn atom_traits()
where
    Atom: Send + Sync + Clone + Debug + PartialEq + Eq + Hash,
{
}
fn atom_equation(left: Linear, right: Linear) -> Atom {
    Atom::equation(left, right)
}
fn atom_variables<'s>(this: &'s Atom) -> Vec<&'s Variable> {
    Atom::variables(this)
}
fn atom_mentions(this: &Atom, variable: &Variable) -> bool {
    Atom::mentions(this, variable)
}
fn atom_leader<'s>(this: &'s Atom) -> Option<&'s Variable> {
    Atom::leader(this)
}
fn atom_difference(this: &Atom) -> Option<Linear> {
    Atom::difference(this)
}
fn atom_truth(this: &Atom) -> Option<bool> {
    Atom::truth(this)
}
fn atom_is_relation(this: &Atom) -> bool {
    Atom::is_relation(this)
}

fn block_fields(Block { variables, atoms }: Block) -> (Vec<Variable>, Vec<Atom>) {
    (variables, atoms)
}
fn block_traits()
where
    Block: Send + Sync + Clone + Debug + Default + PartialEq + Eq,
{
}

fn domain_variants(value: Domain) {
    match value {
        Domain::Values | Domain::Numbers => {}
    }
}
fn domain_traits()
where
    Domain: Send + Sync + Clone + Copy + Debug + PartialEq + Eq,
{
}

fn linear_traits()
where
    Linear: Send + Sync + Clone + Debug + Default + PartialEq + Eq + Hash + From<Variable> + From<Rational>,
{
}
fn linear_summands<'s>(this: &'s Linear) -> &'s [(Variable, Rational)] {
    Linear::summands(this)
}
fn linear_constant<'s>(this: &'s Linear) -> &'s Rational {
    Linear::constant(this)
}
fn linear_variables<'s>(this: &'s Linear) -> impl Iterator<Item = &'s Variable> {
    Linear::variables(this)
}
fn linear_coefficient(this: &Linear, variable: &Variable) -> Rational {
    Linear::coefficient(this, variable)
}
fn linear_as_variable<'s>(this: &'s Linear) -> Option<&'s Variable> {
    Linear::as_variable(this)
}
fn linear_as_constant<'s>(this: &'s Linear) -> Option<&'s Rational> {
    Linear::as_constant(this)
}
fn linear_plus_times(this: Linear, factor: &Rational, other: &Linear) -> Linear {
    Linear::plus_times(this, factor, other)
}
fn linear_minus(this: &Linear, other: &Linear) -> Linear {
    Linear::minus(this, other)
}
fn linear_times(this: &Linear, factor: &Rational) -> Linear {
    Linear::times(this, factor)
}
fn linear_substituted(this: &Linear, variable: &Variable, value: &Linear) -> Linear {
    Linear::substituted(this, variable, value)
}
fn linear_solved_for(this: &Linear, variable: &Variable) -> Linear {
    Linear::solved_for(this, variable)
}

fn order_traits()
where
    Order: Send + Sync + Clone + Debug + Default,
{
}
fn order_raising<'a>(this: Order, variables: impl IntoIterator<Item = &'a Variable>) -> Order {
    Order::raising(this, variables)
}
fn order_greatest<'a>(this: &Order, variables: impl IntoIterator<Item = &'a Variable>) -> Option<&'a Variable> {
    Order::greatest(this, variables)
}

fn symbol_variants(value: Symbol) {
    match value {
        Symbol::Named(a) => is::<Name>(a),
        Symbol::Number(a) => is::<Rational>(a),
        Symbol::Plus | Symbol::Minus => {}
    }
}
fn symbol_traits()
where
    Symbol: Send + Sync + Clone + Debug + PartialEq + Eq + Hash,
{
}

fn variable_traits()
where
    Variable: Send + Sync + Clone + Debug + PartialEq + Eq + Hash + PartialOrd + Ord,
    Linear: From<Variable>,
{
}
fn variable_name<'s>(this: &'s Variable) -> &'s Name {
    Variable::name(this)
}

const _: AdditiveRationals = AdditiveRationals;
fn additive_rationals_traits()
where
    AdditiveRationals: Send + Sync + Clone + Copy + Debug + Theory + Flexible + InfinitelyDecomposable,
{
}

const _: DenseOrder = DenseOrder;
fn dense_order_traits()
where
    DenseOrder: Send + Sync + Clone + Copy + Debug + Theory + Flexible,
{
}

const _: Equality = Equality;
fn equality_traits()
where
    Equality: Send + Sync + Clone + Copy + Debug + Theory + Flexible + InfinitelyDecomposable,
{
}

fn extension_fields<T>(Extension { base, title }: Extension<T>) -> (T, Title) {
    (base, title)
}
fn extension_traits()
where
    Extension<DenseOrder>: Theory + Decomposable + ZeroInfinitelyDecomposable,
{
}
const _: Extension<Equality> = Extension::OF_EQUALITY;
const _: Extension<DenseOrder> = Extension::OF_DENSE_ORDER;
const _: Extension<OrderedAdditiveRationals> = Extension::OF_ORDERED_ADDITIVE_RATIONALS;

const _: OrderedAdditiveRationals = OrderedAdditiveRationals;
fn ordered_additive_rationals_traits()
where
    OrderedAdditiveRationals: Send + Sync + Clone + Copy + Debug + Theory + Flexible,
{
}

const _: Trees = Trees;
fn trees_traits()
where
    Trees: Send
        + Sync
        + Clone
        + Copy
        + Debug
        + Theory
        + Decomposable
        + InfinitelyDecomposable
        + ZeroInfinitelyDecomposable,
{
}

fn decomposable_extends<T: Decomposable>() {
    fn has<T: Theory>() {}
    has::<T>()
}
fn decomposable_cases<T: Decomposable>(this: &T, flat: &[Atom], around: &[Atom]) -> Vec<Vec<Atom>> {
    Decomposable::cases(this, flat, around)
}
fn decomposable_decompose<T: Decomposable>(this: &T, block: &Block) -> Option<Decomposition> {
    Decomposable::decompose(this, block)
}
impl Decomposable for Own {
    fn cases(&self, _: &[Atom], _: &[Atom]) -> Vec<Vec<Atom>> {
        unreachable!()
    }
    fn decompose(&self, _: &Block) -> Option<Decomposition> {
        unreachable!()
    }
}

fn decomposition_fields(Decomposition { first, second, third }: Decomposition) -> (Block, Block, Block) {
    (first, second, third)
}
fn decomposition_traits()
where
    Decomposition: Send + Sync + Clone + Debug + Default + PartialEq + Eq,
{
}

fn flexible_extends<T: Flexible>() {
    fn has<T: Theory>() {}
    has::<T>()
}
fn flexible_format<T: Flexible>(this: &T, atoms: &[Atom], order: &Order) -> Option<Vec<Atom>> {
    Flexible::format(this, atoms, order)
}
fn flexible_alternatives<T: Flexible>(this: &T, relation: &Atom) -> Vec<Atom> {
    Flexible::alternatives(this, relation)
}
fn flexible_project<T: Flexible>(this: &T, variable: &Variable, relations: &[Atom]) -> Option<Vec<Atom>> {
    Flexible::project(this, variable, relations)
}
impl Flexible for OwnFlexible {
    fn format(&self, _: &[Atom], _: &Order) -> Option<Vec<Atom>> {
        unreachable!()
    }
    fn alternatives(&self, _: &Atom) -> Vec<Atom> {
        unreachable!()
    }
    fn project(&self, _: &Variable, _: &[Atom]) -> Option<Vec<Atom>> {
        unreachable!()
    }
}

fn infinitely_decomposable_extends<T: InfinitelyDecomposable>() {
    fn has<T: Decomposable>() {}
    has::<T>()
}
impl InfinitelyDecomposable for Own {}

fn theory_extends<T: Theory>() {
    fn has<T: Sync>() {}
    has::<T>()
}
fn theory_title<T: Theory>(this: &T) -> Title {
    Theory::title(this)
}
fn theory_admits<T: Theory>(this: &T, atom: &Atom) -> bool {
    Theory::admits(this, atom)
}
fn theory_domains<'s, T: Theory>(this: &'s T) -> &'s [Domain] {
    Theory::domains(this)
}
impl Theory for Own {
    fn title(&self) -> Title {
        unreachable!()
    }
    fn admits(&self, _: &Atom) -> bool {
        unreachable!()
    }
}
impl Theory for OwnFlexible {
    fn title(&self) -> Title {
        unreachable!()
    }
    fn admits(&self, _: &Atom) -> bool {
        unreachable!()
    }
}

fn title_fields(Title { name, section }: Title) -> (&'static str, &'static str) {
    (name, section)
}
fn title_traits()
where
    Title: Send + Sync + Clone + Copy + Debug + PartialEq + Eq,
{
}

fn zero_infinitely_decomposable_extends<T: ZeroInfinitelyDecomposable>() {
    fn has<T: Decomposable>() {}
    has::<T>()
}
fn zero_infinitely_decomposable_negate<T: ZeroInfinitelyDecomposable>(this: &T, second: &[Atom]) -> Vec<Vec<Atom>> {
    ZeroInfinitelyDecomposable::negate(this, second)
}
fn zero_infinitely_decomposable_eliminate<T: ZeroInfinitelyDecomposable>(
    this: &T,
    variable: &Variable,
    second: &[Atom],
) -> Option<Vec<Atom>> {
    ZeroInfinitelyDecomposable::eliminate(this, variable, second)
}
impl ZeroInfinitelyDecomposable for Own {
    fn negate(&self, _: &[Atom]) -> Vec<Vec<Atom>> {
        unreachable!()
    }
    fn eliminate(&self, _: &Variable, _: &[Atom]) -> Option<Vec<Atom>> {
        unreachable!()
    }
}

fn explain(query: &Query, rules: Rules, limits: &Limits) -> Result<Derivation, Outside> {
    fo_decomposable::explain(query, rules, limits)
}

fn explain_in(query: &Query, procedure: Procedure<'_>, limits: &Limits) -> Result<Derivation, Outside> {
    fo_decomposable::explain_in(query, procedure, limits)
}

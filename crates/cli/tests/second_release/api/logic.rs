//! All that `fo-logic` offers.

use fo_logic::*;
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::collections::BTreeSet;
use std::fmt::Debug;
use std::fmt::Display;
use std::hash::Hash;
use std::ops::Add;
use std::ops::AddAssign;
use std::ops::Div;
use std::ops::Mul;
use std::ops::Neg;
use std::ops::Not;
use std::ops::Sub;
use std::sync::Arc;

use super::is;

fn rewrite_contrapositive(formula: &Formula) -> Option<Formula> {
    rewrite::contrapositive(formula)
}

fn rewrite_de_morgan(formula: &Formula) -> Option<Formula> {
    rewrite::de_morgan(formula)
}

fn rewrite_flatten(formula: &Formula) -> Formula {
    rewrite::flatten(formula)
}

fn rewrite_tidy(formula: &Formula) -> Formula {
    rewrite::tidy(formula)
}

const _: usize = rewrite::MAX_REWRITE_NODES;

fn rewrite_refusal_variants(value: rewrite::Refusal) {
    match value {
        rewrite::Refusal::Index(a) => is::<Name>(a),
        rewrite::Refusal::Undefined(a) => is::<Name>(a),
        rewrite::Refusal::Recursive(a) => is::<Name>(a),
        rewrite::Refusal::TooLarge => {}
        _ => {}
    }
}
fn rewrite_refusal_traits()
where
    rewrite::Refusal: Send + Sync + Clone + Debug + PartialEq + Eq + Display,
{
}

fn rewrite_outer_variants(value: rewrite::Outer) {
    match value {
        rewrite::Outer::Variable(a) => is::<Sort>(a),
        rewrite::Outer::Partial | rewrite::Outer::Reserved => {}
    }
}
fn rewrite_outer_traits()
where
    rewrite::Outer: Send + Sync + Clone + Copy + Debug + PartialEq + Eq,
{
}

fn rewrite_rewriter_traits()
where
    rewrite::Rewriter: Send + Sync + Clone + Debug + Default,
{
}
fn rewrite_rewriter_conjunctive_normal_form(
    this: &mut rewrite::Rewriter,
    formula: &Formula,
) -> Result<Formula, rewrite::Refusal> {
    rewrite::Rewriter::conjunctive_normal_form(this, formula)
}
fn rewrite_rewriter_disjunctive_normal_form(
    this: &mut rewrite::Rewriter,
    formula: &Formula,
) -> Result<Formula, rewrite::Refusal> {
    rewrite::Rewriter::disjunctive_normal_form(this, formula)
}
fn rewrite_rewriter_without_arrows(
    this: &mut rewrite::Rewriter,
    formula: &Formula,
) -> Result<Formula, rewrite::Refusal> {
    rewrite::Rewriter::without_arrows(this, formula)
}
fn rewrite_rewriter_exclusive_or_normal_form(
    this: &mut rewrite::Rewriter,
    formula: &Formula,
) -> Result<Formula, rewrite::Refusal> {
    rewrite::Rewriter::exclusive_or_normal_form(this, formula)
}
fn rewrite_rewriter_canonical_linear_atoms(
    this: &mut rewrite::Rewriter,
    formula: &Formula,
) -> Result<Formula, rewrite::Refusal> {
    rewrite::Rewriter::canonical_linear_atoms(this, formula)
}
fn rewrite_rewriter_push_quantifiers_inward(
    this: &mut rewrite::Rewriter,
    formula: &Formula,
) -> Result<Formula, rewrite::Refusal> {
    rewrite::Rewriter::push_quantifiers_inward(this, formula)
}
fn rewrite_rewriter_negation_normal_form(
    this: &mut rewrite::Rewriter,
    formula: &Formula,
) -> Result<Formula, rewrite::Refusal> {
    rewrite::Rewriter::negation_normal_form(this, formula)
}
fn rewrite_rewriter_normalised_form(
    this: &mut rewrite::Rewriter,
    formula: &Formula,
) -> Result<Formula, rewrite::Refusal> {
    rewrite::Rewriter::normalised_form(this, formula)
}
fn rewrite_rewriter_prenex_form(this: &mut rewrite::Rewriter, formula: &Formula) -> Result<Formula, rewrite::Refusal> {
    rewrite::Rewriter::prenex_form(this, formula)
}
fn rewrite_rewriter_inline(this: &mut rewrite::Rewriter, call: &Call) -> Result<Formula, rewrite::Refusal> {
    rewrite::Rewriter::inline(this, call)
}
fn rewrite_rewriter_expanded(this: &mut rewrite::Rewriter, formula: &Formula) -> Result<Formula, rewrite::Refusal> {
    rewrite::Rewriter::expanded(this, formula)
}
fn rewrite_rewriter_new(
    names: impl IntoIterator<Item = (Name, rewrite::Outer)>,
    definitions: BTreeMap<Name, Arc<Definition>>,
) -> rewrite::Rewriter {
    rewrite::Rewriter::new(names, definitions)
}

fn rewrite_is_written_atom(formula: &Formula) -> bool {
    rewrite::is_written_atom(formula)
}

fn rewrite_map_written(formula: &Formula, step: impl FnMut(&Formula) -> Formula) -> Option<Formula> {
    rewrite::map_written(formula, step)
}

fn rewrite_visit<'a>(formula: &'a Formula, each: &mut impl FnMut(&'a Formula)) {
    rewrite::visit(formula, each)
}

fn rewrite_calls_in(formula: &Formula) -> Vec<&Call> {
    rewrite::calls_in(formula)
}

fn rewrite_map_parts(formula: &Formula, step: impl FnMut(&Formula) -> Formula) -> Formula {
    rewrite::map_parts(formula, step)
}

fn rewrite_map_subterms(term: &Term, step: impl FnMut(&Term) -> Term) -> Term {
    rewrite::map_subterms(term, step)
}

fn rewrite_links<'a>(
    first: &'a Term,
    rest: &'a [(Relation, Term)],
) -> impl Iterator<Item = (&'a Term, Relation, &'a Term)> {
    rewrite::links(first, rest)
}

fn rewrite_sort_test(sort: Sort, term: Term) -> Option<Formula> {
    rewrite::sort_test(sort, term)
}

fn rewrite_variable(binder: &Binder) -> Argument {
    rewrite::variable(binder)
}

fn argument_variants(value: Argument) {
    match value {
        Argument::Term(a) => is::<Term>(a),
        Argument::Formula(a) => is::<Formula>(a),
    }
}
fn argument_traits()
where
    Argument: Send + Sync + Clone + Debug + PartialEq + Eq + Hash,
{
}

fn binder_fields(Binder { name, sort }: Binder) -> (Name, Sort) {
    (name, sort)
}
fn binder_traits()
where
    Binder: Send + Sync + Clone + Debug + PartialEq + Eq + Hash,
{
}
fn binder_new(name: impl Into<Name>, sort: Sort) -> Binder {
    Binder::new(name, sort)
}

fn call_fields(Call { name, index, arguments }: Call) -> (Name, Option<Index>, Vec<Argument>) {
    (name, index, arguments)
}
fn call_traits()
where
    Call: Send + Sync + Clone + Debug + PartialEq + Eq + Hash,
{
}

fn factor_variants(value: Factor) {
    match value {
        Factor::Times(a) => is::<Term>(a),
        Factor::Over(a) => is::<Term>(a),
    }
}
fn factor_traits()
where
    Factor: Send + Sync + Clone + Debug + PartialEq + Eq + Hash,
{
}
fn factor_term<'s>(this: &'s Factor) -> &'s Term {
    Factor::term(this)
}

fn formula_variants(value: Formula) {
    match value {
        Formula::Bool(a) => is::<bool>(a),
        Formula::Prop(a) => is::<Name>(a),
        Formula::Compare(a, b) => is::<(Term, Vec<(Relation, Term)>)>((a, b)),
        Formula::Test(a, b) => is::<(Test, Term)>((a, b)),
        Formula::Call(a) => is::<Call>(a),
        Formula::Not(a) => is::<Box<Formula>>(a),
        Formula::And(a) => is::<Vec<Formula>>(a),
        Formula::Or(a) => is::<Vec<Formula>>(a),
        Formula::Implies(a, b) => is::<(Box<Formula>, Box<Formula>)>((a, b)),
        Formula::Iff(a, b) => is::<(Box<Formula>, Box<Formula>)>((a, b)),
        Formula::Quantified(a, b, c) => is::<(Quantifier, Vec<Binder>, Box<Formula>)>((a, b, c)),
        Formula::Let(a, b, c) => is::<(Name, Box<Argument>, Box<Formula>)>((a, b, c)),
    }
}
fn formula_traits()
where
    Formula: Send + Sync + Clone + Debug + PartialEq + Eq + Hash + Not + Display,
    Sentence: From<Formula>,
{
}
fn formula_compare(left: Term, relation: Relation, right: Term) -> Formula {
    Formula::compare(left, relation, right)
}
fn formula_terms<'s>(this: &'s Formula) -> Vec<&'s Term> {
    Formula::terms(this)
}
fn formula_all(parts: Vec<Formula>) -> Formula {
    Formula::all(parts)
}
fn formula_any(parts: Vec<Formula>) -> Formula {
    Formula::any(parts)
}
fn formula_quantified(quantifier: Quantifier, binders: Vec<Binder>, body: Formula) -> Formula {
    Formula::quantified(quantifier, binders, body)
}
fn formula_implies(this: Formula, conclusion: Formula) -> Formula {
    Formula::implies(this, conclusion)
}
fn formula_iff(this: Formula, other: Formula) -> Formula {
    Formula::iff(this, other)
}
fn formula_free_variables(this: &Formula) -> Vec<Binder> {
    Formula::free_variables(this)
}
fn formula_is_int(term: Term) -> Formula {
    Formula::is_int(term)
}
fn formula_as_int_test<'s>(this: &'s Formula) -> Option<&'s Term> {
    Formula::as_int_test(this)
}
fn formula_cases(condition: &Name, yes: Formula, no: Formula) -> Formula {
    Formula::cases(condition, yes, no)
}
fn formula_conditional(name: Name, condition: Formula, yes: Formula, no: Formula) -> Formula {
    Formula::conditional(name, condition, yes, no)
}
fn formula_extreme(direction: Direction, value: Term, candidates: Vec<Term>) -> Formula {
    Formula::extreme(direction, value, candidates)
}
fn formula_as_conditional<'s>(this: &'s Formula) -> Option<[&'s Formula; 3]> {
    Formula::as_conditional(this)
}
fn formula_as_shorthand<'s>(this: &'s Formula) -> Option<Shorthand<'s>> {
    Formula::as_shorthand(this)
}

fn index_variants(value: Index) {
    match value {
        Index::Literal(a) => is::<u64>(a),
        Index::Shifted(a, b) => is::<(Name, i64)>((a, b)),
    }
}
fn index_traits()
where
    Index: Send + Sync + Clone + Debug + PartialEq + Eq + Hash,
{
}
fn index_value(this: &Index, own: Option<u64>) -> Option<u64> {
    Index::value(this, own)
}

fn name_alias(value: Name) -> Name {
    value
}

fn quantifier_variants(value: Quantifier) {
    match value {
        Quantifier::Forall | Quantifier::Exists | Quantifier::ExactlyOne | Quantifier::AtMostOne => {}
    }
}
fn quantifier_traits()
where
    Quantifier: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash,
{
}

fn relation_variants(value: Relation) {
    match value {
        Relation::Eq | Relation::Ne | Relation::Lt | Relation::Le | Relation::Gt | Relation::Ge => {}
    }
}
fn relation_traits()
where
    Relation: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash,
{
}

fn sort_variants(value: Sort) {
    match value {
        Sort::Any | Sort::Num | Sort::Arbre | Sort::Queue | Sort::Prop => {}
    }
}
fn sort_traits()
where
    Sort: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash + PartialOrd + Ord + Display,
{
}

fn term_variants(value: Term) {
    match value {
        Term::Var(a) => is::<Name>(a),
        Term::Number(a) => is::<Rational>(a),
        Term::Apply(a, b) => is::<(Name, Vec<Term>)>((a, b)),
        Term::Sum(a) => is::<Vec<Term>>(a),
        Term::Negate(a) => is::<Box<Term>>(a),
        Term::Product(a, b) => is::<(Box<Term>, Vec<Factor>)>((a, b)),
        Term::Queue { front, rest, back } => is::<(Vec<Term>, Option<Box<Term>>, Vec<Term>)>((front, rest, back)),
    }
}
fn term_traits()
where
    Term: Send + Sync + Clone + Debug + PartialEq + Eq + Hash + Display,
    Sentence: From<Term>,
{
}
fn term_children<'s>(this: &'s Term) -> Vec<&'s Term> {
    Term::children(this)
}
fn term_operation(operation: Operation, operands: Vec<Term>) -> Term {
    Term::operation(operation, operands)
}
fn term_as_operation<'s>(this: &'s Term) -> Option<(Operation, &'s [Term])> {
    Term::as_operation(this)
}
fn term_tuple(parts: Vec<Term>) -> Term {
    Term::tuple(parts)
}

fn test_variants(value: Test) {
    match value {
        Test::Num | Test::Arbre | Test::Queue | Test::Finite => {}
    }
}
fn test_traits()
where
    Test: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash,
{
}

fn notation_variants(value: Notation) {
    match value {
        Notation::Ascii | Notation::Unicode => {}
    }
}
fn notation_traits()
where
    Notation: Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq + Hash,
{
}

fn printer_fields(Printer { notation, constants }: Printer) -> (Notation, BTreeSet<Name>) {
    (notation, constants)
}
fn printer_traits()
where
    Printer: Send + Sync + Clone + Debug + Default + PartialEq + Eq,
{
}
fn printer_formula(this: &Printer, formula: &Formula) -> String {
    Printer::formula(this, formula)
}
fn printer_term(this: &Printer, term: &Term) -> String {
    Printer::term(this, term)
}
fn printer_with_decimals(this: Printer) -> Printer {
    Printer::with_decimals(this)
}
fn printer_with_rounding(this: Printer) -> Printer {
    Printer::with_rounding(this)
}
fn printer_with_std(this: Printer) -> Printer {
    Printer::with_std(this)
}
fn printer_with_own_int(this: Printer) -> Printer {
    Printer::with_own_int(this)
}
fn printer_with_taken(this: Printer, names: &[Name]) -> Printer {
    Printer::with_taken(this, names)
}

fn clause_fields(Clause { index, parameters, body }: Clause) -> (Option<Name>, Vec<Binder>, Formula) {
    (index, parameters, body)
}
fn clause_traits()
where
    Clause: Send + Sync + Clone + Debug + PartialEq + Eq + Hash,
{
}

fn definition_fields(Definition { literal, general }: Definition) -> (BTreeMap<u64, Clause>, Option<Clause>) {
    (literal, general)
}
fn definition_traits()
where
    Definition: Send + Sync + Clone + Debug + Default + PartialEq + Eq + Hash,
{
}
fn definition_clause<'s>(this: &'s Definition, index: Option<u64>) -> Option<&'s Clause> {
    Definition::clause(this, index)
}

fn query_fields(Query { formula, definitions, queues }: Query) -> (Formula, BTreeMap<Name, Arc<Definition>>, bool) {
    (formula, definitions, queues)
}
fn query_traits()
where
    Query: Send + Sync + Clone + Debug + PartialEq + Eq + Hash,
{
}
fn query_new(formula: Formula) -> Query {
    Query::new(formula)
}
fn query_with_formula(this: &Query, formula: Formula) -> Query {
    Query::with_formula(this, formula)
}
fn query_recursive_definition<'s>(this: &'s Query) -> Option<&'s Name> {
    Query::recursive_definition(this)
}
fn query_declared<'s>(this: &'s Query) -> Option<&'s Clause> {
    Query::declared(this)
}
fn query_with_declared(this: Query, declared: Clause) -> Query {
    Query::with_declared(this, declared)
}
fn query_taken<'s>(this: &'s Query) -> impl Iterator<Item = &'s Name> {
    Query::taken(this)
}
fn query_with_taken(this: Query, names: &[Name]) -> Query {
    Query::with_taken(this, names)
}
fn query_objective(this: &Query) -> Option<Objective> {
    Query::objective(this)
}
fn query_with_objective(this: Query, value1: Objective) -> Query {
    Query::with_objective(this, value1)
}
fn query_with_premises(this: Query, count: usize) -> Query {
    Query::with_premises(this, count)
}
fn query_sequent<'s>(this: &'s Query) -> (&'s [Formula], &'s Formula) {
    Query::sequent(this)
}
fn query_roots<'s>(this: &'s Query) -> impl Iterator<Item = &'s Formula> {
    Query::roots(this)
}

fn rational_traits()
where
    Rational: Send
        + Sync
        + Clone
        + PartialEq
        + Eq
        + Hash
        + Default
        + From<i64>
        + From<&'static num_rational::BigRational>
        + AddAssign<&'static Rational>
        + Ord
        + PartialOrd
        + Display
        + Debug,
    num_rational::BigRational: From<&'static Rational>,
    &'static Rational: Add + Mul + Neg + Sub + Div,
{
}
const _: Rational = Rational::ZERO;
const _: Rational = Rational::ONE;
fn rational_from_decimal(text: &str) -> Option<Rational> {
    Rational::from_decimal(text)
}
fn rational_set_meter(meter: Option<fn(usize)>) -> Option<fn(usize)> {
    Rational::set_meter(meter)
}
fn rational_sign(this: &Rational) -> Ordering {
    Rational::sign(this)
}
fn rational_is_zero(this: &Rational) -> bool {
    Rational::is_zero(this)
}
fn rational_is_negative(this: &Rational) -> bool {
    Rational::is_negative(this)
}
fn rational_is_positive(this: &Rational) -> bool {
    Rational::is_positive(this)
}
fn rational_is_integer(this: &Rational) -> bool {
    Rational::is_integer(this)
}
fn rational_abs(this: &Rational) -> Rational {
    Rational::abs(this)
}
fn rational_recip(this: &Rational) -> Rational {
    Rational::recip(this)
}
fn rational_floor(this: &Rational) -> Rational {
    Rational::floor(this)
}
fn rational_numerator(this: &Rational) -> Rational {
    Rational::numerator(this)
}
fn rational_denominator(this: &Rational) -> Rational {
    Rational::denominator(this)
}
fn rational_gcd(this: &Rational, other: &Rational) -> Rational {
    Rational::gcd(this, other)
}
fn rational_bits(this: &Rational) -> u64 {
    Rational::bits(this)
}
fn rational_to_f64(this: &Rational) -> f64 {
    Rational::to_f64(this)
}

fn direction_variants(value: Direction) {
    match value {
        Direction::Minimize | Direction::Maximize => {}
    }
}
fn direction_traits()
where
    Direction: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash,
{
}
fn direction_keyword(this: Direction) -> &'static str {
    Direction::keyword(this)
}

fn objective_fields(Objective { direction, term, given }: Objective) -> (Direction, Term, Formula) {
    (direction, term, given)
}
fn objective_traits()
where
    Objective: Send + Sync + Clone + Debug + PartialEq + Eq + Hash,
{
}

fn operation_variants(value: Operation) {
    match value {
        Operation::Div | Operation::Mod | Operation::Floor => {}
    }
}
fn operation_traits()
where
    Operation: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash,
{
}

fn auxiliary(stem: &str, number: usize) -> Name {
    fo_logic::auxiliary(stem, number)
}

fn is_auxiliary(name: &str) -> bool {
    fo_logic::is_auxiliary(name)
}

fn sentence_traits()
where
    Sentence: Send
        + Sync
        + Clone
        + Debug
        + Default
        + PartialEq
        + Eq
        + From<&'static str>
        + From<String>
        + From<Term>
        + From<Formula>,
{
}
fn sentence_list<T: Into<Sentence>>(items: impl IntoIterator<Item = T>) -> Sentence {
    Sentence::list(items)
}
fn sentence_runs(this: &Sentence, printer: &Printer) -> Vec<String> {
    Sentence::runs(this, printer)
}
fn sentence_text(this: &Sentence, printer: &Printer) -> String {
    Sentence::text(this, printer)
}

fn shorthand_fields<'a>(Shorthand { atom, .. }: Shorthand<'a>) -> (&'a Formula,) {
    (atom,)
}
fn shorthand_traits()
where
    Shorthand<'static>: Send + Sync + Clone + Debug,
{
}
fn shorthand_values<'s, 'a>(this: &'s Shorthand<'a>) -> impl Iterator<Item = (&'a Name, &'s Value<'a>)> {
    Shorthand::values(this)
}

fn value_variants<'a>(value: Value<'a>) {
    match value {
        Value::Abs(a) => is::<&'a Term>(a),
        Value::Extreme(a, b) => is::<(Direction, Vec<&'a Term>)>((a, b)),
        Value::If(a, b, c) => is::<(&'a Formula, &'a Term, &'a Term)>((a, b, c)),
        Value::Wildcard => {}
        _ => {}
    }
}
fn value_traits()
where
    Value<'static>: Send + Sync + Clone + Debug,
{
}

use fo_logic::sentence as _;

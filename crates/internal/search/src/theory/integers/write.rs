//! Bounds with `floor` as people write them: `int(x)`, `n mod 2 = 1`, `m <= n div 3`, `exists k: int. x < k < y`.

use std::collections::{BTreeMap, BTreeSet};

use fo_budget::{Fallible, count, tick};
use fo_core::{Binder, Formula, Name, Operation, Quantifier, Rational, Relation, Sort, Term, auxiliary};

use super::ranges::{WholeTest, limits};
use super::terms::{ceiling, common_denominator, floor_bounds, floor_operand, shifted};
use crate::graph::{Graph, Path};
use crate::search::Wording;
use crate::theory::products::is_quotient;
use fo_arithmetic::{Cmp, Constraint, Linear};
use fo_basis::flat::Statement;
use fo_basis::present::{comparison, sum, whole_test};
use fo_budget::Reason;

pub(super) fn write(wording: &mut Wording) -> Fallible {
    let Wording { graph, rows, statements, given, domain, may_floor } = wording;
    if !graph.has_wholes() {
        return Ok(());
    }
    let assumed = graph.conjuncts(*domain);
    let tests = given.iter().chain(&assumed).filter_map(|literal| WholeTest::of(graph, *literal));
    let tested: BTreeMap<Path, Path> = tests.map(|test| (test.floor, test.path)).collect();
    for row in rows.iter_mut() {
        let bare = graph.rewrite(&row.expr, &mut |_, path| Ok(tested.get(&path).map(|bare| bare.linear())))?;
        // The test itself would become empty.
        if !bare.terms.is_empty() {
            row.expr = bare;
        }
    }
    let limits = limits(graph, &assumed);
    let writer = Writer { graph, tested: tested.into_values().collect(), may_floor: *may_floor };
    let mut fractions: BTreeMap<Path, Fraction> = BTreeMap::new();
    for row in std::mem::take(rows).into_iter().map(|row| writer.tightened(row)) {
        writer.check_writable(&row.expr)?;
        if let Some(bound) = writer.fraction_in(&row.expr) {
            fractions.entry(bound.floor).or_default().narrow(&bound, row);
        } else if !writer.floors_in(&row.expr).is_empty() {
            statements.push(writer.bound(&row));
        } else if let [(var, _)] = row.expr.terms[..]
            && limits.get(&Path(var)).is_some_and(|limits| limits.meet(var, &row))
        {
            rows.push(Constraint::new(row.expr, Cmp::Eq));
        } else {
            rows.push(row);
        }
    }
    statements.extend(fractions.into_iter().flat_map(|(floor, fraction)| writer.fraction(floor, fraction)));
    Ok(())
}

/// What the rows say about `x - floor(x)`.
#[derive(Default)]
struct Fraction {
    low: Option<End>,
    high: Option<End>,
    rows: Vec<Constraint>,
}

/// A row that compares `x - floor(x)` with a number.
struct FractionBound {
    floor: Path,
    upper: bool,
    limit: Rational,
}

struct End {
    limit: Rational,
    open: bool,
}

impl Fraction {
    fn narrow(&mut self, FractionBound { upper, limit, .. }: &FractionBound, row: Constraint) {
        let end = || Some(End { limit: limit.clone(), open: row.cmp == Cmp::Lt });
        let is_tighter = |old: &End| if *limit == old.limit { !old.open } else { (*limit < old.limit) == *upper };
        if row.cmp == Cmp::Eq {
            (self.low, self.high) = (end(), end());
        } else {
            let side = if *upper { &mut self.high } else { &mut self.low };
            if side.as_ref().is_none_or(is_tighter) {
                *side = end();
            }
        }
        self.rows.push(row);
    }
}

struct Writer<'a> {
    graph: &'a Graph,
    /// The paths that the case says are whole.
    tested: BTreeSet<Path>,
    may_floor: bool,
}

fn number(value: Rational) -> Term {
    Term::Number(value)
}

impl Writer<'_> {
    fn is_discrete(&self, expr: &Linear) -> bool {
        expr.vars().map(Path).all(|path| self.graph.is_whole(path) || self.tested.contains(&path))
    }

    fn tightened(&self, row: Constraint) -> Constraint {
        if self.is_discrete(&row.expr) && self.fraction_in(&row.expr).is_none() { row.on_wholes() } else { row }
    }

    fn operand(&self, floor: Path) -> &Linear {
        floor_operand(self.graph, floor).expect("the path is a floor")
    }

    /// Gives up on a quotient beside or inside a floor: in the graph one by zero is zero, and in the text it would be
    /// undefined. The walk is as long as the text, which repeats shared parts, so writing needs no checks of its own.
    fn check_writable(&self, expr: &Linear) -> Fallible {
        let (mut has_floor, mut quotient) = (false, None);
        let mut todo: Vec<Path> = expr.vars().map(Path).collect();
        while let Some(path) = todo.pop() {
            tick()?;
            todo.extend(self.graph.application(path).into_iter().flat_map(|it| self.graph.operands(it)));
            has_floor |= floor_operand(self.graph, path).is_some();
            quotient = Some(path).filter(|path| is_quotient(self.graph, *path)).or(quotient);
        }
        if let Some(quotient) = quotient.filter(|_| has_floor) {
            return Err(Reason::Products(self.graph.label(quotient).iter().map(ToString::to_string).collect()).into());
        }
        Ok(())
    }

    /// The floors at any depth, each after those inside it.
    fn floors_in(&self, expr: &Linear) -> BTreeSet<Path> {
        let (mut found, mut todo) = (BTreeSet::new(), expr.vars().map(Path).collect::<Vec<_>>());
        while let Some(path) = todo.pop() {
            count(1);
            todo.extend(self.graph.application(path).into_iter().flat_map(|it| self.graph.operands(it)));
            found.extend(floor_operand(self.graph, path).map(|_| path));
        }
        found
    }

    fn fraction_in(&self, expr: &Linear) -> Option<FractionBound> {
        let (var, coefficient) = expr.terms.last()?;
        let fraction = floor_operand(self.graph, Path(*var))?.minus(&Linear::var(*var));
        let limit = expr.plus(coefficient, &fraction).as_constant()? / coefficient;
        Some(FractionBound { floor: Path(*var), upper: coefficient.is_negative(), limit })
    }

    /// Whether a floor has no other way to be written than by a name.
    fn needs_name(&self, floor: Path) -> bool {
        !self.may_floor && !self.is_discrete(self.operand(floor))
    }

    fn sum(&self, expr: &Linear) -> Term {
        sum(expr, &mut |var| self.term(Path(var)))
    }

    fn name(floor: Path) -> Name {
        auxiliary("k", floor.index())
    }

    fn term(&self, path: Path) -> Term {
        count(1);
        let Some(application) = self.graph.application(path) else { return Statement::operand(path.0) };
        let operand = self.graph.expr(application.left);
        let divisor = common_denominator(operand);
        let is_floor = floor_operand(self.graph, path).is_some();
        if is_floor && self.needs_name(path) {
            Term::Var(Self::name(path))
        } else if is_floor && self.is_discrete(operand) {
            let mut dividend = operand.scaled(&divisor);
            dividend.constant = dividend.constant.floor();
            Term::Operation(Operation::Div, vec![self.sum(&dividend), number(divisor)])
        } else {
            (application.function.write)(self.sum(operand), self.sum(self.graph.expr(application.right)))
        }
    }

    /// A formula about `expr`, under an `exists` for the floors in it that need names.
    fn statement(&self, expr: &Linear, formula: Formula) -> Statement {
        let named: Vec<Path> = self.floors_in(expr).into_iter().filter(|floor| self.needs_name(*floor)).collect();
        let define = |floor: &Path| {
            let (name, operand) = (self.term(*floor), self.sum(self.operand(*floor)));
            let next = Term::Sum(vec![name.clone(), number(Rational::ONE)]);
            Formula::Compare(name, vec![(Relation::Le, operand), (Relation::Lt, next)])
        };
        Self::naming(&named, named.iter().map(define).chain([formula]).collect())
    }

    fn naming(floors: &[Path], parts: Vec<Formula>) -> Statement {
        let binders: Vec<Binder> = floors.iter().map(|floor| Binder::new(Self::name(*floor), Sort::Num)).collect();
        let whole = binders.iter().map(|binder| Formula::is_int(Term::Var(binder.name.clone())));
        let body = Formula::all(whole.chain(parts).collect());
        Statement::new(Formula::quantified(Quantifier::Exists, binders, body))
    }

    fn bound(&self, row: &Constraint) -> Statement {
        let mut named = self.floors_in(&row.expr).into_iter().filter(|floor| self.needs_name(*floor));
        if let (Some(floor), None) = (named.next(), named.next())
            && row.cmp != Cmp::Eq
            && self.floors_in(&row.expr).last() == Some(&floor)
            && let Some(coefficient) = row.expr.coefficient(floor.0)
        {
            return self.between(row, floor, coefficient.is_positive());
        }
        let formula = if row.cmp == Cmp::Eq {
            // A side without a plain variable is a number, and so then is the other.
            let whole = row.clone().normalised().expr;
            let whole =
                if whole.terms.last().is_some_and(|term| term.1.is_negative()) { whole.negated() } else { whole };
            let terms = whole.terms.iter().filter(|term| self.graph.is_application(Path(term.0))).cloned().collect();
            let rounded = Linear { terms, constant: Rational::ZERO };
            match [self.sum(&rounded), self.sum(&rounded.minus(&whole))] {
                [rounded, plain @ Term::Var(_)] => Formula::compare(plain, Relation::Eq, rounded),
                [rounded, others] => Formula::compare(rounded, Relation::Eq, others),
            }
        } else {
            comparison(row, &mut |var| self.term(Path(var)))
        };
        self.statement(&row.expr, formula)
    }

    /// A bound from one side on a floor needs only half of its definition: some whole number lies between.
    fn between(&self, row: &Constraint, floor: Path, from_above: bool) -> Statement {
        let (name, operand) = (floor.linear(), self.operand(floor));
        // The name stands for the floor or the next whole number, or for the negative of that.
        let flipped = operand.terms.first().is_some_and(|term| term.1.is_negative());
        let value = shifted(&if flipped { name.negated() } else { name.clone() }, &(-i64::from(from_above)).into());
        let [at_most, beyond] = floor_bounds(&value, operand);
        let stated =
            Constraint::new(row.expr.map(|var| if var == floor.0 { value.clone() } else { Linear::var(var) }), row.cmp);
        let mut bounds = [if from_above { beyond } else { at_most }, stated].map(Constraint::normalised);
        bounds.sort_by_key(|bound| bound.expr.coefficient(floor.0).is_some_and(Rational::is_positive));
        let ends = bounds.each_ref().map(|bound| bound.expr.solved_for(floor.0));
        // Ends with one denominator are multiplied out: `x <= 3*k <= y`.
        let [scale, other] = ends.each_ref().map(common_denominator);
        let scale = if scale == other { scale } else { Rational::ONE };
        let [low, high] = ends.each_ref().map(|end| self.sum(&end.scaled(&scale)));
        let [first, second] = bounds.map(|bound| if bound.cmp == Cmp::Lt { Relation::Lt } else { Relation::Le });
        Self::naming(
            &[floor],
            vec![Formula::Compare(low, vec![(first, self.sum(&name.scaled(&scale))), (second, high)])],
        )
    }

    fn fraction(&self, floor: Path, Fraction { low, high, rows }: Fraction) -> Vec<Statement> {
        let operand = self.operand(floor);
        let modulus = common_denominator(operand);
        let low = low.unwrap_or(End { limit: Rational::ZERO, open: false });
        if self.is_discrete(operand) && (&operand.constant * &modulus).is_integer() && modulus != Rational::ONE {
            let high = high.unwrap_or(End { limit: Rational::ONE, open: true });
            let (first, last) = (&low.limit * &modulus, &high.limit * &modulus);
            let first = if low.open { &first.floor() + &Rational::ONE } else { ceiling(&first) };
            let last = if high.open { &ceiling(&last) - &Rational::ONE } else { last.floor() };
            return vec![self.remainders(operand, first.max(Rational::ZERO), last.min(&modulus - &Rational::ONE))];
        }
        let is_fraction = !low.limit.is_negative() && low.limit < Rational::ONE;
        match high {
            Some(high) if high.limit == low.limit && !high.open && !low.open && is_fraction => {
                vec![self.is_whole(shifted(operand, &-&low.limit), true)]
            }
            None if low.open && low.limit.is_zero() => vec![self.is_whole(operand.clone(), false)],
            _ => rows.iter().map(|row| self.bound(row)).collect(),
        }
    }

    /// That the division which `quotient` stands for leaves a remainder from `first` to `last`.
    fn remainders(&self, quotient: &Linear, first: Rational, last: Rational) -> Statement {
        let modulus = common_denominator(quotient);
        let without = |rest: &Rational| shifted(quotient, &-&(rest / &modulus));
        let top = &modulus - &Rational::ONE;
        if first == last {
            return self.is_whole(without(&first), true);
        } else if &(&last - &first) + &Rational::ONE == top {
            return self.is_whole(without(if first.is_zero() { &top } else { &Rational::ZERO }), false);
        }
        let remainder = Term::Operation(Operation::Mod, vec![self.sum(&quotient.scaled(&modulus)), number(modulus)]);
        let formula = if first.is_zero() {
            Formula::compare(remainder, Relation::Le, number(last))
        } else if last == top {
            Formula::compare(remainder, Relation::Ge, number(first))
        } else {
            Formula::Compare(number(first), vec![(Relation::Le, remainder), (Relation::Le, number(last))])
        };
        self.statement(quotient, formula)
    }

    /// That `expr` is whole, or that it is not.
    fn is_whole(&self, expr: Linear, truth: bool) -> Statement {
        if expr.vars().any(|var| self.graph.is_application(Path(var))) {
            return self.statement(&expr, whole_test(&expr, truth, &mut |var| self.term(Path(var))));
        }
        // As one operand, it can still be simplified by the equations of its case.
        let test = Formula::is_int(Statement::operand(0));
        Statement::new(if truth { test } else { !test }).map(|_| expr.clone())
    }
}

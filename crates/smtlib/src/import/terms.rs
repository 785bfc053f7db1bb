//! Terms and formulas of the theories `Core` and `Reals`.

use fo_logic::{Quantifier, Rational, Relation, Sort};
use fo_syntax::MAX_DIGITS;

use super::Result;
use super::graph::{GLOBAL, Id, Op};
use super::script::Script;
use super::sexp::{Sexp, Shape};

/// `distinct` is the one construct that grows faster than its text.
const MOST_NODES: usize = 5_000_000;

impl<'a> Script<'a> {
    pub(super) fn expect(&self, id: Id, sort: Sort, sexp: &Sexp) -> Result<Id> {
        let wanted = if sort == Sort::Num { "Real" } else { "Bool" };
        if self.graph.sort(id) == sort { Ok(id) } else { sexp.fail(format!("expected a term of sort `{wanted}`")) }
    }

    pub(super) fn sorted(&mut self, sexp: &Sexp<'a>, sort: Sort) -> Result<Id> {
        let id = self.term(sexp)?;
        self.expect(id, sort, sexp)
    }

    pub(super) fn term(&mut self, sexp: &Sexp<'a>) -> Result<Id> {
        match &sexp.shape {
            Shape::Literal(text) if text.len() > MAX_DIGITS => too_long(sexp),
            Shape::Literal(text) => match Rational::from_decimal(text) {
                Some(number) => self.number(number, sexp),
                None if text.starts_with('#') => sexp.fail("bit vectors cannot be imported"),
                None => sexp.fail("expected a number such as `12` or `0.25`"),
            },
            Shape::Symbol(name) => match self.symbols.get(name).and_then(|ids| ids.last()) {
                Some(id) => Ok(*id),
                None if matches!(*name, "true" | "false") => Ok(self.graph.add(Op::Bool(*name == "true"), [])),
                None if self.functions.contains_key(name) => sexp.fail(format!("`{name}` needs arguments")),
                None => sexp.fail(format!("`{name}` is not declared")),
            },
            Shape::List(items) => match &items[..] {
                [] => sexp.fail("expected a term"),
                [head @ Sexp { shape: Shape::List(_), .. }, ..] => head.fail("indexed operators cannot be imported"),
                [head, operands @ ..] => self.binding(head, operands),
            },
        }
    }

    fn binding(&mut self, head: &Sexp<'a>, operands: &[Sexp<'a>]) -> Result<Id> {
        match (head.symbol()?, operands) {
            ("let", [bindings, body]) => {
                let bindings = bindings.pairs()?.into_iter().map(|(name, value)| Ok((name, self.term(value)?)));
                let bindings: Vec<_> = bindings.collect::<Result<_>>()?;
                self.under(&bindings, body)
            }
            (word @ ("forall" | "exists"), [binders, body]) => {
                let quantifier = if word == "forall" { Quantifier::Forall } else { Quantifier::Exists };
                let (binders, scope, body) = self.scoped(binders, body, Sort::Prop)?;
                Ok(self.graph.add(Op::Quantified(quantifier, binders, scope), [body]))
            }
            ("!", [inner, attributes @ ..]) => {
                let id = self.term(inner)?;
                for pair in attributes.windows(2).filter(|pair| matches!(pair[0].shape, Shape::Literal(":named"))) {
                    if self.graph.scope(id) != GLOBAL {
                        return inner.fail("a named term cannot have a bound variable free in it");
                    }
                    self.define(&pair[1], id)?;
                }
                Ok(id)
            }
            ("let" | "forall" | "exists", _) => head.fail("expected a list of names and one term"),
            ("_" | "as" | "match", _) => head.fail("indexed symbols, `as` and `match` cannot be imported"),
            _ => {
                let ids = operands.iter().map(|operand| self.term(operand)).collect::<Result<_>>()?;
                self.application(head, operands, ids)
            }
        }
    }

    /// Kept out of line, so that its locals are not on the stack at every level of nesting.
    #[inline(never)]
    fn application(&mut self, head: &Sexp<'a>, operands: &[Sexp<'a>], mut ids: Vec<Id>) -> Result<Id> {
        let name = head.symbol()?;
        let last = ids.last().map_or(Sort::Prop, |id| self.graph.sort(*id));
        let all = |sort, least: usize| vec![sort; ids.len().max(least)];
        let sorts = match (self.functions.get(name), name) {
            (Some(function), _) => function.parameters.clone(),
            (_, "not") => vec![Sort::Prop],
            (_, "to_real") => vec![Sort::Num],
            (_, "ite") => vec![Sort::Prop, last, last],
            (_, "and" | "or") => all(Sort::Prop, 0),
            (_, "=>" | "xor") => all(Sort::Prop, 2),
            (_, "=" | "distinct") => all(last, 2),
            (_, "<" | "<=" | ">" | ">=" | "/") => all(Sort::Num, 2),
            (_, "+" | "-" | "*") => all(Sort::Num, 1),
            (_, "div" | "mod" | "abs" | "to_int" | "is_int") => {
                return head.fail(format!("`{name}` belongs to the integers, which cannot be imported"));
            }
            _ => return head.fail(format!("`{name}` is no operator of linear real arithmetic, and is not defined")),
        };
        if sorts.len() != ids.len() {
            return head.fail(format!("wrong number of arguments for `{name}`"));
        }
        for ((id, sort), operand) in ids.iter().zip(sorts).zip(operands) {
            self.expect(*id, sort, operand)?;
        }
        if let Some(function) = self.functions.get(name) {
            ids.extend(&function.constants);
            return Ok(self.graph.add(Op::Call(function.name.clone(), function.result), ids));
        }
        if name == "distinct" && self.graph.len() + ids.len().saturating_pow(2) > MOST_NODES {
            return head.fail(format!("this `distinct` passes the limit of {MOST_NODES} terms"));
        }
        match name {
            "to_real" => Ok(ids[0]),
            "+" | "-" => self.sum(name == "-", ids, head),
            "*" | "/" => self.product(name == "/", &ids, operands),
            _ => Ok(self.logical(name, &ids, last)),
        }
    }

    fn logical(&mut self, name: &str, ids: &[Id], last: Sort) -> Id {
        let graph = &mut self.graph;
        let equal = if last == Sort::Num { Op::Compare(Relation::Eq) } else { Op::Iff };
        let link = match name {
            "not" => return graph.add(Op::Not, ids),
            "and" => return graph.add(Op::And, ids),
            "or" => return graph.add(Op::Or, ids),
            "=>" => return ids.iter().copied().rev().reduce(|b, a| graph.add(Op::Implies, [a, b])).unwrap_or_default(),
            "ite" if last == Sort::Num => return graph.add(Op::Choice, ids),
            "ite" => {
                let otherwise = graph.add(Op::Not, [ids[0]]);
                let cases = [[ids[0], ids[1]], [otherwise, ids[2]]].map(|case| graph.add(Op::And, case));
                return graph.add(Op::Or, cases);
            }
            "xor" | "distinct" => {
                let mut differ = |a: Id, b: Id| {
                    let same = graph.add(equal.clone(), [a, b]);
                    graph.add(Op::Not, [same])
                };
                if name == "xor" {
                    return ids.iter().copied().reduce(differ).unwrap_or_default();
                }
                let pairs =
                    ids.iter().enumerate().flat_map(|(position, b)| ids[..position].iter().map(move |a| (*a, *b)));
                let parts: Vec<Id> = pairs.map(|(a, b)| differ(a, b)).collect();
                return graph.add(Op::And, parts);
            }
            "<" => Op::Compare(Relation::Lt),
            "<=" => Op::Compare(Relation::Le),
            ">" => Op::Compare(Relation::Gt),
            ">=" => Op::Compare(Relation::Ge),
            _ => equal,
        };
        let links: Vec<Id> = ids.windows(2).map(|pair| graph.add(link.clone(), pair)).collect();
        if let [only] = links[..] { only } else { graph.add(Op::And, links) }
    }

    fn number(&mut self, number: Rational, sexp: &Sexp) -> Result<Id> {
        if fits(&number) { Ok(self.graph.add(Op::Number(number), [])) } else { too_long(sexp) }
    }

    fn sum(&mut self, subtract: bool, mut ids: Vec<Id>, head: &Sexp) -> Result<Id> {
        let kept = if subtract { usize::from(ids.len() > 1) } else { ids.len() };
        for id in &mut ids[kept..] {
            *id = match self.graph.number(*id) {
                Some(number) => self.graph.add(Op::Number(-number), []),
                None => self.graph.add(Op::Negate, [*id]),
            };
        }
        let add = |total: Rational, id: &Id| Some(&total + self.graph.number(*id)?).filter(fits);
        match (ids.iter().try_fold(Rational::ZERO, add), &ids[..]) {
            (Some(total), _) => self.number(total, head),
            (None, [only]) => Ok(*only),
            (None, _) => Ok(self.graph.add(Op::Sum, ids)),
        }
    }

    fn product(&mut self, divide: bool, ids: &[Id], operands: &[Sexp]) -> Result<Id> {
        let mut coefficient = Rational::ONE;
        let mut unknowns = Vec::new();
        for (position, (id, operand)) in ids.iter().zip(operands).enumerate() {
            match (self.graph.number(*id), divide && position > 0) {
                (Some(number), false) => coefficient = &coefficient * number,
                (Some(number), true) if !number.is_zero() => coefficient = &coefficient / number,
                (Some(_), true) => {
                    return operand.fail("SMT-LIB leaves division by zero unspecified, so it cannot be imported");
                }
                (None, false) if unknowns.is_empty() || self.in_function => unknowns.push(*id),
                (None, _) => return operand.fail("this makes the term non-linear, which cannot be imported"),
            }
            if !fits(&coefficient) {
                return too_long(operand);
            }
        }
        let coefficient = self.graph.add(Op::Number(coefficient), []);
        Ok(if unknowns.is_empty() {
            coefficient
        } else {
            self.graph.add(Op::Product, [vec![coefficient], unknowns].concat())
        })
    }
}

/// A digit takes a little over 3.3 bits.
fn fits(number: &Rational) -> bool {
    number.bits() <= MAX_DIGITS as u64 * 33 / 10
}

fn too_long<T>(sexp: &Sexp) -> Result<T> {
    sexp.fail(format!("this number passes the limit of {MAX_DIGITS} digits"))
}

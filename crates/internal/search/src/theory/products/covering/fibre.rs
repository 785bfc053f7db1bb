//! The line of the next variable, above values for the earlier ones.

use std::collections::BTreeSet;
use std::rc::Rc;

use fo_budget::{Fallible, TryOption, TryVec};
use fo_core::Rational;
use rustc_hash::FxHashMap;

use super::Condition;
use super::line::{Interval, Refutation, Section};
use super::table::{Id, Table};
use fo_arithmetic::Cmp;
use fo_arithmetic::polynomials::{Polynomial, Root, real_roots, simplest_between};

pub(super) struct Fibre {
    /// The values of the earlier variables.
    pub point: Vec<Rational>,
    roots: FxHashMap<Id, Rc<[Root]>>,
}

impl Fibre {
    pub fn above(point: Vec<Rational>) -> Fibre {
        Fibre { point, roots: FxHashMap::default() }
    }

    pub fn var(&self) -> u32 {
        self.point.len() as u32
    }

    pub fn roots(&mut self, table: &Table, id: Id) -> Fallible<Rc<[Root]>> {
        if !self.roots.contains_key(&id) {
            let restricted = table.get(id).along(self.var(), |other| self.point[other as usize].clone());
            self.roots.insert(id, real_roots(&restricted)?.into());
        }
        Ok(self.roots[&id].clone())
    }

    /// The roots of all these polynomials in increasing order, each with the simplest that has it.
    fn sections(&mut self, table: &Table, polynomials: &BTreeSet<Id>) -> Fallible<Vec<Section>> {
        let mut own: Vec<Id> = polynomials.iter().copied().collect();
        own.retain(|id| table.get(*id).top_var() == Some(self.var()));
        own.sort_by_key(|id| table.get(*id).degree());
        let mut sections = Vec::new();
        for polynomial in own {
            sections
                .extend(self.roots(table, polynomial)?.iter().map(|root| Section { root: root.clone(), polynomial }));
        }
        sections.try_sort_by(|a, b| a.root.compare(&b.root))?;
        let mut distinct: Vec<Section> = Vec::new();
        for section in sections {
            if !distinct.last().try_is_some_and(|last| Ok(section.root.compare(&last.root)?.is_eq()))? {
                distinct.push(section);
            }
        }
        Ok(distinct)
    }

    /// Where a condition whose greatest variable is this one fails.
    pub fn violations(&mut self, table: &mut Table, condition: &Condition) -> Fallible<Vec<Interval>> {
        let id = table.intern(condition.polynomial.clone());
        let why = Refutation {
            polynomials: table.factors(id)?.iter().copied().collect(),
            origins: condition.origins.clone(),
            fixed: BTreeSet::new(),
            is_strict: condition.cmp == Cmp::Lt,
        };
        let restricted = condition.polynomial.along(self.var(), |var| self.point[var as usize].clone());
        let sections = self.sections(table, &why.polynomials)?;
        let mut intervals = Vec::new();
        for at in 0..=sections.len() {
            let (low, high) = (sections[..at].last(), sections.get(at));
            let inside = simplest_between(low.map(|it| &it.root), high.map(|it| &it.root))?;
            if !condition.cmp.accepts(restricted.sign_at(&inside)) {
                intervals.push(Interval::sector(low.cloned(), high.cloned(), why.clone()));
            } else if let (Some(high), Cmp::Lt) = (high, condition.cmp) {
                intervals.push(Interval::point(high.clone(), why.clone()));
            }
        }
        Ok(intervals)
    }

    /// The interval around `sample` throughout which a refutation holds, if it lets this variable move.
    pub fn cell(&mut self, table: &Table, sample: &Rational, why: Refutation) -> Fallible<Interval> {
        let sections = self.sections(table, &why.polynomials)?;
        let (below, rest) = sections.split_at(sections.partition_point(|it| it.root.against(sample).is_lt()));
        Ok(match rest.first() {
            Some(section) if section.root.against(sample).is_eq() => self.point_at(table, section.clone(), why),
            above => Interval::sector(below.last().cloned(), above.cloned(), why),
        })
    }

    /// `sample` alone.
    pub fn pinned(&self, table: &mut Table, sample: Rational, why: Refutation) -> Interval {
        let polynomial = table.intern(Polynomial::offset(self.var(), &sample));
        self.point_at(table, Section { root: Root::Rational(sample), polynomial }, why)
    }

    /// On a section, this variable stays fixed as long as the others of its polynomial do.
    fn point_at(&self, table: &Table, section: Section, mut why: Refutation) -> Interval {
        if why.fixed.remove(&self.var()) {
            why.fixed.extend(table.get(section.polynomial).vars().range(..self.var()));
        }
        Interval::point(section, why)
    }
}

//! The cells of the terms of a goal. A term that is undefined is a clash.

use std::rc::Rc;

use fo_budget::tick;
use smallvec::SmallVec;

use super::{Cell, Halt, Id, Outcome, Queue, Store};
use crate::program::Pattern;
use fo_basis::flat::Sorts;

type Few = SmallVec<[Id; 6]>;

impl Store {
    pub fn build(&mut self, pattern: &Pattern, env: &[Id]) -> Outcome<Id> {
        let cell = match pattern {
            Pattern::Slot(slot) => return Ok(env[*slot]),
            Pattern::Number(number) => Cell::Number(number.clone()),
            Pattern::Tree(symbol, children) => {
                let children = self.build_all(children, env)?;
                Cell::Tree(*symbol, self.span(&children))
            }
            Pattern::Apply(function, operands) => {
                let operands = self.build_all(operands, env)?;
                return self.apply(*function, &operands);
            }
            Pattern::Queue { front, rest, back } => {
                let (front, back) = (self.build_all(front, env)?, self.build_all(back, env)?);
                let rest = rest.as_ref().map(|rest| self.build(rest, env)).transpose()?;
                if let Some(rest) = rest {
                    self.restrict(rest, Sorts::QUEUE)?;
                    if front.is_empty() && back.is_empty() {
                        return Ok(rest);
                    }
                }
                Cell::Queue(Queue { front: self.span(&front), rest, back: self.span(&back) })
            }
        };
        tick()?;
        Ok(self.add(cell))
    }

    pub fn build_all(&mut self, patterns: &[Rc<Pattern>], env: &[Id]) -> Outcome<Few> {
        let mut cells = Few::new();
        for pattern in patterns {
            cells.push(self.build(pattern, env)?);
        }
        Ok(cells)
    }

    /// Whether a cell differs from a term at their roots. It builds nothing.
    pub fn differs(&mut self, id: Id, pattern: &Pattern) -> bool {
        let id = self.resolve(id);
        match (self.cell(id), pattern) {
            (Cell::Tree(root, _), Pattern::Tree(symbol, _)) => root != symbol,
            (Cell::Number(value), Pattern::Number(number)) => value != number,
            (Cell::Number(_), Pattern::Tree(..)) | (Cell::Tree(..), Pattern::Number(_)) => true,
            _ => false,
        }
    }

    /// Makes a cell equal to a term. The term is built only where the cell is still unknown.
    pub fn match_pattern(&mut self, id: Id, pattern: &Pattern, env: &[Id]) -> Outcome {
        let id = self.resolve(id);
        if self.differs(id, pattern) {
            return Err(Halt::Clash);
        }
        match (self.cell(id), pattern) {
            (_, Pattern::Slot(slot)) => self.unify(id, env[*slot]),
            (&Cell::Tree(root, children), Pattern::Tree(symbol, patterns)) if root == *symbol => {
                tick()?;
                for (position, pattern) in patterns.iter().enumerate() {
                    self.match_pattern(self.parts(children)[position], pattern, env)?;
                }
                Ok(())
            }
            _ => {
                let built = self.build(pattern, env)?;
                self.unify(id, built)
            }
        }
    }
}

//! Tree symbols. One name with two arities makes two symbols.

use fo_core::Name;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use fo_arithmetic::Linear;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(u32);

impl Symbol {
    pub const PLUS: Symbol = Symbol(0);
    pub const MINUS: Symbol = Symbol(1);

    /// Such a symbol is the root of a tree only if some child is no number.
    pub fn is_arithmetic(self) -> bool {
        self <= Symbol::MINUS
    }

    /// What such a symbol makes of numeric variables.
    pub fn apply(self, operands: &[u32]) -> Linear {
        let sign = (if self == Symbol::PLUS { 1 } else { -1 }).into();
        Linear::sum(operands.iter().map(|operand| (&sign, Linear::var(*operand))))
    }
}

#[derive(Clone)]
pub struct Symbols {
    table: IndexSet<(Name, usize), FxBuildHasher>,
    /// How many names [`Symbols::fresh`] has tried.
    tried: usize,
}

impl Default for Symbols {
    fn default() -> Symbols {
        Symbols { table: IndexSet::from_iter([("+".into(), 2), ("-".into(), 1)]), tried: 0 }
    }
}

impl Symbols {
    pub fn intern(&mut self, name: &Name, arity: usize) -> Symbol {
        Symbol(self.table.insert_full((name.clone(), arity)).0 as u32)
    }

    /// A symbol whose name is new and not `reserved`: `other`, `other2`, …
    pub fn fresh(&mut self, arity: usize, reserved: impl Fn(&Name) -> bool) -> Symbol {
        loop {
            self.tried += 1;
            let name: Name = if self.tried == 1 { "other".into() } else { format!("other{}", self.tried).into() };
            if !reserved(&name) {
                return self.intern(&name, arity);
            }
        }
    }

    pub fn name(&self, symbol: Symbol) -> &Name {
        &self.table[symbol.0 as usize].0
    }

    pub fn arity(&self, symbol: Symbol) -> usize {
        self.table[symbol.0 as usize].1
    }
}

//! What the built-in names and the operators without a formula of their own mean.

use fo_analyzer::{Builtin, File};
use fo_parser::Kind;

/// The built-in names that have their meaning in this file.
pub(crate) fn builtins(file: &File) -> impl Iterator<Item = (&'static str, Builtin)> {
    let applies =
        |(name, builtin): &(&str, Builtin)| file.global(name).is_none() && (file.uses_std() || !builtin.is_function());
    Builtin::ALL.iter().copied().filter(applies)
}

/// How it is applied, and what it gives.
pub(crate) fn builtin(builtin: Builtin) -> (&'static [&'static str], &'static str) {
    match builtin {
        Builtin::Int => (&["t"], "The whole numbers. They are `num` too."),
        Builtin::Nat => (&["t"], "The whole numbers from 0. They are `num` too."),
        Builtin::Distinct => (&["a", "b"], "True if no two of the terms are equal."),
        Builtin::Abs => (&["t"], "The absolute value of a number."),
        Builtin::Floor => (&["t"], "The greatest whole number that is not above a number."),
        Builtin::Ceil => (&["t"], "The least whole number that is not below a number."),
        Builtin::Min => (&["a", "b"], "The least of some numbers."),
        Builtin::Max => (&["a", "b"], "The greatest of some numbers."),
        _ => (&["t"], "It is built in."),
    }
}

/// An example, and what it means.
pub(crate) fn word(word: Kind) -> Option<(&'static str, &'static str)> {
    Some(match word {
        Kind::Var => ("var x, y: num, n: int;", "Gives sorts to the free variables of this file's queries."),
        Kind::Div => ("s div t", "The quotient of whole numbers, for `t` other than 0."),
        Kind::Mod => ("s mod t", "The remainder of whole numbers, for `t` other than 0. It is never negative."),
        Kind::Caret => ("t^3", "A product of equal factors. It is defined on numbers only."),
        Kind::If | Kind::Then | Kind::Else => ("if φ then a else b", "It is `a` where φ holds, and `b` elsewhere."),
        _ => return None,
    })
}

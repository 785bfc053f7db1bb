//! Names for the variables that the user did not name.

use crate::Name;

/// No name in a file holds this character, so an auxiliary name captures none of them.
const MARK: char = '#';

/// A name for a variable that the user did not name, such as the value of an `abs`.
pub fn auxiliary(stem: &str, number: usize) -> Name {
    format!("{stem}{MARK}{number}").into()
}

/// Whether [`auxiliary`] made this name. Examples and counterexamples give such a variable no value.
/// Where one is bound in a printed formula, the printer finds it a name that can be read back.
pub fn is_auxiliary(name: &str) -> bool {
    name.contains(MARK)
}

//! The names of the ways to prove a formula.

use std::fmt;
use std::str::FromStr;

/// A way to prove a formula that [`prove`](crate::prove) takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Method {
    #[default]
    Tableau,
    Sequent,
    Natural,
    Hilbert,
    Resolution,
    Dpll,
    Bdd,
}

impl Method {
    pub const ALL: [Method; 7] = [
        Method::Tableau,
        Method::Sequent,
        Method::Natural,
        Method::Hilbert,
        Method::Resolution,
        Method::Dpll,
        Method::Bdd,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Method::Tableau => "tableau",
            Method::Sequent => "sequent",
            Method::Natural => "natural",
            Method::Hilbert => "hilbert",
            Method::Resolution => "resolution",
            Method::Dpll => "dpll",
            Method::Bdd => "bdd",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Method {
    type Err = String;

    fn from_str(name: &str) -> Result<Method, String> {
        named(&Method::ALL, name)
    }
}

/// A [`Method`], or a truth table. Unlike that enum, this one may grow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum System {
    Table,
    #[default]
    Tableau,
    Sequent,
    Natural,
    Hilbert,
    Resolution,
    Dpll,
    Bdd,
}

impl System {
    pub const ALL: &[System] = &[
        System::Table,
        System::Tableau,
        System::Sequent,
        System::Natural,
        System::Hilbert,
        System::Resolution,
        System::Dpll,
        System::Bdd,
    ];

    pub fn name(self) -> &'static str {
        Method::ALL.into_iter().find(|method| System::from(*method) == self).map_or("table", Method::name)
    }
}

impl From<Method> for System {
    fn from(method: Method) -> System {
        match method {
            Method::Tableau => System::Tableau,
            Method::Sequent => System::Sequent,
            Method::Natural => System::Natural,
            Method::Hilbert => System::Hilbert,
            Method::Resolution => System::Resolution,
            Method::Dpll => System::Dpll,
            Method::Bdd => System::Bdd,
        }
    }
}

impl fmt::Display for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for System {
    type Err = String;

    fn from_str(name: &str) -> Result<System, String> {
        named(System::ALL, name)
    }
}

fn named<T: Copy + fmt::Display>(all: &[T], name: &str) -> Result<T, String> {
    let names: Vec<String> = all.iter().map(T::to_string).collect();
    let found = names.iter().position(|known| known == name).map(|position| all[position]);
    found.ok_or_else(|| format!("no proof method is named `{name}`; try one of {}", names.join(", ")))
}

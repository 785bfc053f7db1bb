//! A model as a formula with exactly one solution.

use fo_budget::{Fallible, tick};
use fo_core::{Binder, Formula, Sort};
use rustc_hash::FxHashMap;

use fo_arithmetic::Linear;
use fo_basis::flat::{Atom, Nested, Seq, Structure, Var, Vars};
use fo_basis::present::{Names, write_case};
use fo_search::graph::{Graph, Path};
use fo_search::search::{Datum, Model};

/// With more variables than this, a value refers to others by name, which keeps the text linear.
const MANY: usize = 16;

/// The values of `wanted`. `names` reserves their names.
pub fn assignment(graph: &mut Graph, model: &mut Model, wanted: &[(Binder, Path)], names: &Names) -> Fallible<Formula> {
    let mut vars = Vars::default();
    let mut symbols = graph.symbols.clone();
    let mut case = Nested::default();
    // The variable that stands for each node of the model. One that is on a cycle goes by the
    // name of a wanted variable if it can.
    let mut stands_for: FxHashMap<usize, Var> = FxHashMap::default();
    let mut fresh = FxHashMap::default();
    let mut todo = std::collections::VecDeque::new();
    for (binder, path) in wanted {
        let var = vars.named(&binder.name, binder.sort == Sort::Prop);
        if binder.sort == Sort::Prop {
            let prop = graph.prop(*path);
            case.atoms.push(Atom::Prop(var, model.holds(graph, prop)?));
        } else if let Some(place) = model.place(graph, *path) {
            if !model.finite[place] || wanted.len() > MANY {
                stands_for.entry(place).or_insert(var);
            }
            todo.push_back((var, place));
        }
    }
    while let Some((var, place)) = todo.pop_front() {
        tick()?;
        let mut part = |place: usize| {
            if let Datum::Number(number) = &model.data[place] {
                let var = vars.fresh();
                case.vars.push(var);
                case.atoms.push(Atom::Number(var, Linear::constant(number.clone())));
                return var;
            }
            *stands_for.entry(place).or_insert_with(|| {
                let var = vars.fresh();
                case.vars.push(var);
                todo.push_back((var, place));
                var
            })
        };
        let atom = match &model.data[place] {
            Datum::Number(number) => Atom::Number(var, Linear::constant(number.clone())),
            Datum::Tree(root, children) => {
                Atom::Is(var, Structure::Node(*root, children.iter().map(|child| part(*child)).collect()))
            }
            Datum::Fresh { queue } => {
                let arity = usize::from(!model.finite[place]);
                let root = *fresh.entry(place).or_insert_with(|| symbols.fresh(arity, |name| names.is_reserved(name)));
                if *queue {
                    let element = vars.fresh();
                    case.vars.push(element);
                    case.atoms.push(Atom::Is(element, Structure::Node(root, vec![element; arity])));
                    Atom::queue(var, Seq::closed(vec![element]))
                } else {
                    Atom::Is(var, Structure::Node(root, (0..arity).map(|_| part(place)).collect()))
                }
            }
        };
        case.atoms.push(atom);
    }
    write_case(&case.with_cycles_folded(), &vars, &symbols, names, graph.queues)
}

//! Lays out a tree of lines, and cuts it into parts that each fit on a page.

use std::collections::{BTreeSet, HashMap};

use super::{HEIGHT, WIDTH};
use crate::proof::view::Line;

/// The space between two subtrees, in points. It is that of `bussproofs`.
const GAP: f64 = 14.5;

/// The height of the name of a part, with the space around it.
const AROUND_PART: f64 = 50.0;

/// A tree with more parts is easier to read as a list.
const MOST_PARTS: usize = 40;

/// The widths at which the text of a node may be broken. Narrower nodes can spare a tree some cuts.
const NODE_WIDTHS: [f64; 3] = [420.0, 210.0, 150.0];

/// The room that one node takes, in points.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Shape {
    pub width: f64,
    pub height: f64,
    /// The width of the label at the end of its inference bar, if it is drawn with such bars.
    pub label: Option<f64>,
}

/// The room that a subtree takes, measured from the middle of its root.
#[derive(Clone, Debug, Default)]
pub(super) struct Extent {
    pub left: f64,
    pub right: f64,
    pub height: f64,
    /// Where the middle of each child is.
    pub offsets: Vec<f64>,
    /// Half the length that a bar needs to pass under the root.
    half_bar: f64,
}

impl Extent {
    /// The children stand side by side, and the node is centred between the outer two.
    fn of(shape: Shape, children: &[&Extent]) -> Extent {
        let (mut middles, mut end) = (Vec::new(), -GAP);
        for child in children {
            middles.push(end + GAP + child.left);
            end += GAP + child.left + child.right;
        }
        let bar_start = children.first().map_or(0.0, |first| middles[0] - first.half_bar);
        let bar_end = children.last().map_or(0.0, |last| middles[middles.len() - 1] + last.half_bar);
        let (middle, half) = ((bar_start + bar_end) / 2.0, shape.width / 2.0);
        Extent {
            left: half.max(middle),
            right: (half.max(bar_end - middle) + shape.label.unwrap_or(0.0)).max(end - middle),
            height: shape.height + children.iter().map(|child| child.height).fold(0.0, f64::max),
            offsets: middles.iter().map(|child| child - middle).collect(),
            half_bar: if shape.label.is_some() { half } else { 0.0 },
        }
    }

    pub fn width(&self) -> f64 {
        self.left + self.right
    }

    fn fits(&self) -> bool {
        self.width() <= WIDTH && self.height <= HEIGHT
    }
}

#[derive(Debug)]
pub(super) struct Parts {
    /// The width at which the text of its nodes is broken.
    pub node_width: f64,
    /// The first line of each part. A part is named by its place here, from 1.
    pub roots: Vec<usize>,
    pub extents: HashMap<usize, Extent>,
}

/// A tree to lay out.
pub(super) struct Tree<'a> {
    pub lines: &'a [Line],
    /// The positions of its lines, each after those that it links to. The root is last.
    pub leaves_first: Vec<usize>,
    /// The shape of a line's node, when its text is broken at a width.
    pub shape: &'a dyn Fn(usize, f64) -> Shape,
    /// The shape of the reference that stands for another part.
    pub reference: Shape,
}

impl Tree<'_> {
    /// The layout that takes the least paper, unless a node is too large or the parts are too many.
    pub fn parts(&self) -> Option<Parts> {
        NODE_WIDTHS.iter().filter_map(|width| self.parts_at(*width)).min_by(|a, b| a.height().total_cmp(&b.height()))
    }

    fn parts_at(&self, node_width: f64) -> Option<Parts> {
        let reference = Extent::of(self.reference, &[]);
        let mut roots = BTreeSet::from([*self.leaves_first.last()?]);
        let mut extents: HashMap<usize, Extent> = HashMap::new();
        for position in &self.leaves_first {
            let (shape, links) = ((self.shape)(*position, node_width), &self.lines[*position].links);
            let extent = loop {
                let child = |link: &usize| if roots.contains(link) { Some(&reference) } else { extents.get(link) };
                let extent = Extent::of(shape, &links.iter().map(child).collect::<Option<Vec<_>>>()?);
                if extent.fits() {
                    break extent;
                }
                let size =
                    |link: usize| if extent.height > HEIGHT { extents[&link].height } else { extents[&link].width() };
                let uncut = links.iter().copied().filter(|link| !roots.contains(link));
                roots.insert(uncut.max_by(|a, b| size(*a).total_cmp(&size(*b)))?);
            };
            (roots.len() <= MOST_PARTS).then_some(())?;
            extents.insert(*position, extent);
        }
        Some(Parts { node_width, roots: roots.into_iter().collect(), extents })
    }
}

impl Parts {
    fn height(&self) -> f64 {
        self.roots.iter().map(|root| AROUND_PART + self.extents[root].height).sum()
    }

    /// The number of the part that starts at a line.
    pub fn starting_at(&self, position: usize) -> Option<usize> {
        self.roots.iter().position(|root| *root == position).map(|index| index + 1)
    }

    /// Every part as `draw` sets it, under its name if there are several.
    pub fn written(&self, draw: impl Fn(usize) -> String) -> String {
        let part = |(root, number): (&usize, usize)| match self.roots.len() {
            1 => draw(*root),
            _ => format!(
                "\\begin{{minipage}}{{\\linewidth}}\n\\emph{{Part {number}}}\n{}\\end{{minipage}}\n\n\\medskip\n",
                draw(*root)
            ),
        };
        self.roots.iter().zip(1..).map(part).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A full binary tree, root first, whose nodes all have one shape.
    fn parts_of(nodes: usize, shape: Shape) -> Option<Parts> {
        let line = |at: usize| Line { links: (2 * at + 1..nodes.min(2 * at + 3)).collect(), ..Line::default() };
        let lines: Vec<Line> = (0..nodes).map(line).collect();
        let reference = Shape { width: 40.0, ..shape };
        Tree { lines: &lines, leaves_first: (0..nodes).rev().collect(), shape: &|_, _| shape, reference }.parts()
    }

    #[test]
    fn a_tree_is_cut_only_where_it_must_be() {
        let shape = Shape { width: 100.0, height: 20.0, label: None };
        assert_eq!(parts_of(7, shape).unwrap().roots, [0]);
        let cut = parts_of(31, shape).unwrap();
        assert!(cut.roots.len() > 1 && cut.extents.values().all(Extent::fits));
        assert!(parts_of(1, Shape { height: 2.0 * HEIGHT, ..shape }).is_none());
    }
}

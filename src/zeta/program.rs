//! A plan's terms as a trie, so that Horner's rule spends about one multiply-add on each.
//!
//! A node is a factor b_l(form). A leaf has a coefficient; a branch multiplies the sum of its
//! children. Nodes are stored depth first, the leaves of a node before its branches.

use std::ops::Range;

use super::plan::Plan;
use crate::arith::MAX_DEGREE;
use crate::arith::monomials::Monomials;

/// A segment takes whole stars up to about this many forms. Few forms keep the kernel's offsets in
/// cache, and make it rare that two of them vanish at one point.
const SEGMENT_FORMS: u32 = 24;

#[derive(Clone, Copy)]
pub(crate) struct Factor {
    /// Counted within the segment.
    pub(crate) form: u32,
    /// l − 1
    pub(crate) plane: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Leaf {
    pub(crate) factor: Factor,
    pub(crate) coefficient: f64,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Children {
    pub(crate) leaves: u32,
    pub(crate) branches: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Branch {
    pub(crate) factor: Factor,
    pub(crate) children: Children,
}

/// A part of the sum. Its nodes are exactly those that `root` and the branches announce, their forms
/// are below `forms.len()`, and their planes are below the program's weight.
#[derive(Default)]
pub(crate) struct Segment {
    pub(crate) forms: Range<usize>,
    pub(crate) root: Children,
    pub(crate) leaves: Vec<Leaf>,
    pub(crate) branches: Vec<Branch>,
}

pub(crate) struct Program {
    pub(crate) segments: Vec<Segment>,
    /// Σ l_j in every term.
    pub(crate) weight: usize,
    /// The most children of any node.
    pub(crate) fan_in: u32,
}

impl Program {
    /// `coefficient` is asked for positions in the order of `Plan::term_offsets`. With `even_only`,
    /// terms with an odd l_j > 1 are left out: they vanish at points of order 1 and 2.
    pub(crate) fn new(
        plan: &Plan,
        weight: usize,
        even_only: bool,
        coefficient: impl Fn(usize) -> f64,
    ) -> Self {
        let longest = plan.faces.iter().map(|face| face.len()).max().unwrap_or(0);
        let mut builder = Builder {
            plan,
            offsets: plan.term_offsets(weight),
            monomials: (1..=longest).map(|r| Monomials::new(r, weight - r)).collect(),
            even_only,
            coefficient,
            levels: [0; MAX_DEGREE],
            segment: Segment::default(),
        };
        let (mut segments, mut start) = (Vec::new(), 0);
        while let Some(first) = plan.faces.get(start).map(|face| face[0]) {
            let end = plan.faces.partition_point(|face| face[0] < first + SEGMENT_FORMS);
            let last = plan.faces[start..end].iter().map(|face| face[face.len() - 1]).max().unwrap_or(first);
            builder.segment.forms = first as usize..last as usize + 1;
            builder.segment.root = builder.children(start..end, 0, weight);
            segments.push(std::mem::take(&mut builder.segment));
            start = end;
        }
        let nodes = segments
            .iter()
            .flat_map(|segment| segment.branches.iter().map(|branch| branch.children).chain([segment.root]));
        let fan_in = nodes.map(|children| children.leaves + children.branches).max().unwrap_or(0);
        Self { segments, weight, fan_in }
    }

    pub(crate) fn terms(&self) -> usize {
        self.segments.iter().map(|segment| segment.leaves.len()).sum()
    }
}

struct Builder<'a, F> {
    plan: &'a Plan,
    offsets: Vec<usize>,
    monomials: Vec<Monomials>,
    even_only: bool,
    coefficient: F,
    /// The l_j on the way to the present node.
    levels: [usize; MAX_DEGREE],
    segment: Segment,
}

impl<F: Fn(usize) -> f64> Builder<'_, F> {
    /// Emits the factors at `depth` of faces that agree before it, with `left` of the weight unspent.
    fn children(&mut self, faces: Range<usize>, depth: usize, left: usize) -> Children {
        let (all, first_form, even_only) =
            (&self.plan.faces, self.segment.forms.start as u32, self.even_only);
        let factor =
            |face: usize, l: usize| Factor { form: all[face][depth] - first_form, plane: l as u32 - 1 };
        let is_kept = |l: &usize| !even_only || *l == 1 || l.is_multiple_of(2);
        let mut children = Children::default();
        self.levels[depth] = left;
        for face in faces.clone().filter(|&face| all[face].len() == depth + 1 && is_kept(&left)) {
            let rank = self.monomials[depth].rank(self.levels[1..=depth].iter().rev().map(|l| l - 1));
            let coefficient = (self.coefficient)(self.offsets[face] + rank);
            if coefficient != 0.0 {
                self.segment.leaves.push(Leaf { factor: factor(face, left), coefficient });
                children.leaves += 1;
            }
        }
        let mut start = faces.start;
        while start < faces.end {
            let end = start + all[start..faces.end].partition_point(|face| face[depth] == all[start][depth]);
            let longer = start + usize::from(all[start].len() == depth + 1)..end;
            for l in (1..if longer.is_empty() { 0 } else { left }).filter(is_kept) {
                let place = self.segment.branches.len();
                self.segment
                    .branches
                    .push(Branch { factor: factor(start, l), children: Children::default() });
                self.levels[depth] = l;
                let below = self.children(longer.clone(), depth + 1, left - l);
                if below.leaves + below.branches == 0 {
                    self.segment.branches.pop();
                } else {
                    self.segment.branches[place].children = below;
                    children.branches += 1;
                }
            }
            start = end;
        }
        children
    }
}

//! The infrastructure: the graph of the reduced ideals, with an edge from I to I/u for a short u ∈ I. We keep
//! a spanning tree for each ideal class, found by walking from short vector to short vector.
//!
//! A path between two reduced ideals proves that they are equivalent, and a cycle is a unit. That two trees
//! are different classes, and that the cycles give all units, is only likely here: `saturation` proves both.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::reduced::{ReducedId, ReducedIdeal};
use crate::arith::float_lll::Reals;
use crate::arith::random::Random;
use crate::arith::{Int, Matrix};
use crate::field::order::{Element, Order, Position};
use crate::runtime::progress::{Share, UNWATCHED};

/// How far to walk in one direction before giving up. The shortest vector changes after a distance
/// of about the logarithm of the discriminant.
const MOST_STRIDES: usize = 200;

/// How a reduced ideal was reached.
struct Link {
    tree: usize,
    /// The previous reduced ideal I and the u with this reduced ideal = I/u. A root has none.
    parent: Option<(ReducedId, Element)>,
}

/// A step that leads back into its own tree: from the reduced ideal I by u to the reduced ideal I/u.
pub(crate) struct Cycle {
    from: ReducedId,
    u: Element,
    to: ReducedId,
    /// The logarithms of its unit, roughly.
    pub(crate) logs: Reals,
}

/// The way from a lattice into a tree.
pub(crate) struct Route {
    pub(crate) tree: usize,
    steps: Vec<Element>,
    pub(crate) end: ReducedId,
}

/// The first step from a lattice: a short point u, and the quotient by it. It needs no infrastructure, and so no lock.
pub(crate) struct Entrance {
    u: Element,
    hermite: Matrix,
}

impl Entrance {
    pub(crate) fn new(order: &Order, lattice: Matrix) -> Self {
        let (outside, u) = ReducedIdeal::with_short_element(order, lattice);
        Self { hermite: outside.step(order, &u), u }
    }
}

impl Route {
    /// The γ with lattice = γ·(the root of its tree), given the descent to its end.
    pub(crate) fn multiplier(&self, order: &Order, descent: Vec<Element>) -> Element {
        Infrastructure::quotient(order, descent, &self.steps)
    }
}

pub(crate) struct Infrastructure {
    /// By the Hermite form of the dual. A reduced basis is needed only while a search stands at an ideal.
    ids: FxHashMap<Matrix, ReducedId>,
    links: Vec<Option<Link>>,
    roots: Vec<Matrix>,
    /// For each direction, the factors that one stride puts on the embeddings.
    directions: Vec<Reals>,
}

/// How a search ended.
enum Search {
    Met(Route),
    /// The reduced ideals that it reached, all linked into a new tree.
    Closed(Vec<ReducedId>),
}

impl Infrastructure {
    /// A greater effort tries more directions from each reduced ideal.
    pub(crate) fn new(degree: usize, effort: u32) -> Self {
        Self {
            ids: FxHashMap::default(),
            links: Vec::new(),
            roots: Vec::new(),
            directions: directions(degree, effort),
        }
    }

    /// About its memory, with the slack of its tables.
    pub(crate) fn bytes(&self) -> usize {
        let n = self.roots.first().map_or(0, Matrix::height);
        self.links.len() * (240 + (n * n + n) * size_of::<Int>())
    }

    pub(crate) fn trees(&self) -> usize {
        self.roots.len()
    }

    /// The lattice, on ω*, at the root of a tree.
    pub(crate) fn root(&self, tree: usize) -> &Matrix {
        &self.roots[tree]
    }

    /// The route of a lattice, given on ω*, into a tree. If none is met, its reduced ideals become a new
    /// tree, whose cycles are reported when asked for.
    pub(crate) fn place(
        &mut self,
        order: &Order,
        lattice: Matrix,
        cycles: Option<&mut Vec<Cycle>>,
        progress: &Share,
    ) -> Route {
        let entrance = Entrance::new(order, lattice);
        match self.search(order, &entrance, cycles, progress) {
            Search::Met(route) => route,
            Search::Closed(ideals) => {
                self.roots.push(entrance.hermite);
                Route { tree: self.roots.len() - 1, steps: vec![entrance.u], end: ideals[0] }
            }
        }
    }

    /// The route of a lattice into a tree, once every class is known to have one.
    pub(crate) fn find(&mut self, order: &Order, entrance: &Entrance) -> Option<Route> {
        for effort in 1..=8 {
            match self.search(order, entrance, None, &UNWATCHED) {
                Search::Met(route) => return Some(route),
                Search::Closed(ideals) => ideals.into_iter().for_each(|ideal| self.links[ideal] = None),
            }
            self.directions = directions(order.degree(), effort);
        }
        None
    }

    fn id(&mut self, hermite: &Matrix) -> ReducedId {
        self.ids.get(hermite).copied().unwrap_or_else(|| {
            self.ids.insert(hermite.clone(), self.links.len());
            self.links.push(None);
            self.links.len() - 1
        })
    }

    /// Breadth first.
    fn search(
        &mut self,
        order: &Order,
        entrance: &Entrance,
        mut cycles: Option<&mut Vec<Cycle>>,
        progress: &Share,
    ) -> Search {
        let entry = &entrance.u;
        let start = self.id(&entrance.hermite);
        if let Some(link) = &self.links[start] {
            return Search::Met(Route { tree: link.tree, steps: vec![entry.clone()], end: start });
        }
        let tree = self.roots.len();
        self.links[start] = Some(Link { tree, parent: None });
        let mut ideals = vec![start];
        let mut waiting = VecDeque::from([(start, entrance.hermite.clone())]);
        let mut positions = Vec::new();
        while let Some((from, hermite)) = waiting.pop_front() {
            progress.stop_if_cancelled();
            let ideal = ReducedIdeal::with_short_basis(order, &hermite);
            for u in self.neighbours(order, &ideal) {
                let quotient = ideal.step(order, &u);
                let to = self.id(&quotient);
                if let Some(cycles) = &mut cycles {
                    positions.resize(self.links.len(), Position::default());
                    let position = positions[from].times_power(&order.position(&u), 1);
                    let logs = position.times_power(&positions[to], -1).logs;
                    if self.links[to].is_none() {
                        positions[to] = position;
                    } else if logs.iter().any(|y| y.abs() > 0.1) {
                        cycles.push(Cycle { from, u: u.clone(), to, logs });
                    }
                }
                match self.links[to].as_ref().map(|link| link.tree) {
                    None => {
                        self.links[to] = Some(Link { tree, parent: Some((from, u)) });
                        ideals.push(to);
                        waiting.push_back((to, quotient));
                    }
                    Some(known) if known != tree => {
                        let steps = [vec![entry.clone()], self.descent(from), vec![u]].concat();
                        ideals.into_iter().for_each(|ideal| self.links[ideal] = None);
                        return Search::Met(Route { tree: known, steps, end: to });
                    }
                    Some(_) => {}
                }
            }
        }
        Search::Closed(ideals)
    }

    /// In each direction, the first shortest vector other than ±1.
    fn neighbours(&self, order: &Order, ideal: &ReducedIdeal) -> Vec<Element> {
        let start = ideal.lattice(order);
        let origin: Vec<f64> = ideal.origin().iter().map(Int::to_f64).collect();
        let mut found: Vec<Vec<Int>> = Vec::new();
        for factors in &self.directions {
            let mut lattice = start.clone();
            for _ in 0..MOST_STRIDES {
                lattice.scale_columns(&factors[..order.degree()]);
                lattice.reduce();
                let shortest = lattice.shortest();
                let is_origin = |sign: f64| {
                    lattice.coordinates(shortest).iter().zip(&origin).all(|(x, y)| *x == sign * y)
                };
                if !is_origin(1.0) && !is_origin(-1.0) {
                    let mut point = lattice.integer_coordinates(shortest);
                    crate::arith::make_primitive(&mut point);
                    if !found.contains(&point) {
                        found.push(point);
                    }
                    break;
                }
            }
        }
        found.iter().map(|point| ideal.element(point)).collect()
    }

    /// The steps from the root of its tree down to a reduced ideal.
    pub(crate) fn descent(&self, mut ideal: ReducedId) -> Vec<Element> {
        let mut steps = Vec::new();
        while let Some(Link { parent: Some((parent, u)), .. }) = &self.links[ideal] {
            steps.push(u.clone());
            ideal = *parent;
        }
        steps.reverse();
        steps
    }

    /// The product of the steps `forward`, over that of `backward`, where both end at one reduced ideal.
    /// The factors form a walk, so every partial product has a small denominator.
    fn quotient(order: &Order, mut forward: Vec<Element>, backward: &[Element]) -> Element {
        forward.extend(backward.iter().rev().map(|u| order.inverse(u)));
        order.product(&forward)
    }

    pub(crate) fn unit(&self, order: &Order, cycle: &Cycle) -> Element {
        Self::quotient(
            order,
            [self.descent(cycle.from), vec![cycle.u.clone()]].concat(),
            &self.descent(cycle.to),
        )
    }

    pub(crate) fn multiplier(&self, order: &Order, route: &Route) -> Element {
        route.multiplier(order, self.descent(route.end))
    }
}

/// The axes, from degree 4 on their opposites too, and more at random as the effort grows.
fn directions(n: usize, effort: u32) -> Vec<Reals> {
    let mut random = Random::new(effort.into());
    let axes = match n {
        1 => 0,
        2 | 3 => n,
        _ => 2 * n,
    };
    let direction = |number: usize| {
        let mut logs = Reals::default();
        if number < axes {
            logs[number % n] = if number < n { 1.0 } else { -1.0 };
        } else {
            logs[..n].fill_with(|| 3.0 * random.fraction());
        }
        let mean = logs.iter().sum::<f64>() / n as f64;
        // The irrational stride avoids ties between conjugates.
        logs.map(|y| (std::f64::consts::FRAC_2_SQRT_PI * (y - mean)).exp())
    };
    (0..axes << effort).map(direction).collect()
}

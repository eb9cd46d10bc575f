//! The multiplicative integral of the smoothed cocycle over the units at a prime P, whose values are the conjugates of a
//! Brumer–Stark unit. `docs/brumer-stark.md` has the formula.
//!
//! For each class g of G = Cl_f/⟨P⟩, X(g) is the product of the `cosets` of P^r·Λ and of the prism, over the torsion points of f
//! in that class. Then 1/σ(u) is the product of the X(σ·signs)^(Π signs), over the signs whose first is +.

mod cosets;
mod cost;
mod measure;
mod moments;

use std::sync::{Arc, Mutex};

use self::cosets::{Cosets, Product};
use self::measure::{Bases, Torsion};
use self::moments::Series;
use crate::arith::Int;
use crate::arith::abelian::{Projection, Step};
use crate::arith::word_ring::{LONGEST_SUM, Number};
use crate::cocycle::{Cycle, Grid, Multiple, Points, cycles};
use crate::engine::{Cost, FieldSize};
use crate::field::{Completion, Element, Modulus, Prime, RayClassGroup, Representative, projection};
use crate::runtime::error::{Error, Result, certify};
use crate::runtime::memo::{Memo, lock};
use crate::runtime::parallel;
use crate::runtime::progress::Share;

pub(crate) use cost::IntegralSize;

/// The grids that are tried while none has closed the cycles.
const MOST_GRIDS: usize = 20;

/// The share of the time that goes into looking for short cycles, and the most grids that are compared.
const SEARCH_SHARE: f64 = 0.1;
const MOST_COMPARED: usize = 30;

/// ϖ^valuation·unit
pub(crate) struct Conjugate {
    pub(crate) valuation: Int,
    pub(crate) unit: Number,
}

/// The choices that no unit depends on.
#[derive(Clone, Copy)]
pub(crate) struct Route {
    pub(crate) level: usize,
    /// How many grids to pass over.
    pub(crate) grid: usize,
    pub(crate) cost: Cost,
}

pub(crate) struct Multiplicative<'a> {
    ray: &'a RayClassGroup<'a>,
    /// From the ray class group onto G.
    classes: &'a Projection,
    prime: &'a Prime,
    lattices: Vec<Representative>,
    multiples: Vec<Multiple>,
    /// By the exponent of P in the annihilator.
    torsion: Memo<usize, Arc<Torsion>>,
}

impl<'a> Multiplicative<'a> {
    pub(crate) fn new(ray: &'a RayClassGroup<'a>, classes: &'a Projection, prime: &'a Prime) -> Result<Self> {
        let field = ray.field;
        let order = &field.order;
        let wide = &field.class_group.group;
        let lattices = field.representatives(1)?;
        let own = field.class_group.class_of(order, &prime.ideal)?;
        let multiple = |(index, lattice): (usize, &Representative)| {
            let class = wide.sum(&own, &wide.element(index));
            let opposite = &lattices[wide.index(&wide.negative(&class))];
            let above = field.generator(&prime.ideal, &[lattice, opposite])?;
            let below =
                field.generator(&field.ideal_of(&None), &[&lattices[wide.index(&class)], opposite])?;
            let [above, below] =
                [above, below].map(|own| order.precise_position(&Element::integral(own.element.clone())));
            let mut gamma = above.times_power(&below, -1);
            gamma.negative ^= if gamma.sign(0) < 0 { (1 << order.degree()) - 1 } else { 0 };
            Ok(Multiple { lattice: wide.index(&class), gamma })
        };
        let multiples = lattices.iter().enumerate().map(multiple).collect::<Result<_>>()?;
        Ok(Self { ray, classes, prime, lattices, multiples, torsion: Memo::default() })
    }

    fn modulus(&self, exponent: usize) -> Result<Modulus> {
        let of_prime = |other: &Prime| if other.ideal == self.prime.ideal { exponent } else { 0 };
        self.ray.modulus.with_powers(&self.ray.field.order, self.prime.p, of_prime)
    }

    /// The cheapest level for a smoothing prime. It is an input error if even the least is past the limits on a modulus.
    pub(crate) fn route(&self, ell: u64, digits: Option<usize>) -> Result<Route> {
        let least = Completion::least_level(self.prime);
        self.modulus(least)?;
        let size = IntegralSize {
            field: FieldSize::of(self.ray.field),
            prime: self.prime,
            norm: self.ray.modulus.norm as f64,
            ell,
            digits,
        };
        let mut best = Route { level: least, grid: 0, cost: size.cost(least) };
        loop {
            let next = Route { level: best.level + 1, cost: size.cost(best.level + 1), ..best };
            if next.cost.per_job >= best.cost.per_job || self.modulus(next.level).is_err() {
                return Ok(best);
            }
            best = next;
        }
    }

    /// The digits of p that a completion needs beyond those that are wanted of the conjugates.
    pub(crate) fn spare_digits(&self, digits: usize) -> usize {
        let in_modulus = self.ray.modulus.least.ilog(self.prime.p) as usize + 1;
        in_modulus + Completion::log_loss(self.prime, 2 * digits + in_modulus + 128)
    }

    fn torsion(&self, exponent: usize) -> Result<Arc<Torsion>> {
        self.torsion.try_get(exponent, || {
            let group = RayClassGroup::new(self.ray.field, self.modulus(exponent)?)?;
            let down = projection(&group, self.ray)?;
            let image = |step: Step| self.classes.apply(&down.apply(&group.exponents_of(&step.word)));
            let images = group.group().basis().into_iter().map(image).collect();
            Torsion::new(&group, &self.lattices, Projection { group: self.classes.group.clone(), images })
                .map(Arc::new)
        })
    }

    /// Those with the fewest bases, among as many grids as the work ahead repays.
    fn cycles(&self, lattices: &mut [Points], route: Route, progress: &Share) -> Result<Vec<Cycle>> {
        let field = self.ray.field;
        let one_try = FieldSize::of(field).chains().one_try * (field.degree() * field.degree()) as f64;
        let compared = ((SEARCH_SHARE * route.cost.per_job / one_try) as usize).clamp(1, MOST_COMPARED);
        let grids = Grid::candidates(&field.units).skip(route.grid).take(compared + MOST_GRIDS);
        let of_grid = |grid: Grid| {
            cycles(
                lattices,
                &self.multiples,
                &self.prime.norm(),
                &field.units,
                &grid,
                &progress.part(1.0 / compared as f64),
            )
        };
        let bases = |cycle: &Cycle| {
            let nodes = cycle.own.reduction.nodes.iter().zip(&cycle.multiplicities);
            nodes.filter(|(node, count)| node.parts.is_empty() && **count != 0).count()
        };
        let shortest =
            grids.filter_map(of_grid).take(compared).min_by_key(|all| all.iter().map(bases).sum::<usize>());
        shortest.ok_or_else(|| Error::Unproved("no grid closed the cycle of units".into()))
    }

    /// The conjugates of the unit that is smoothed at a prime, by their index in G: to so many digits of p, or else modulo P^r.
    /// The norm of that prime must be a prime ℓ ≥ n + 2 that divides neither N nor p.
    pub(crate) fn conjugates(
        &self,
        smoothing: &Prime,
        completion: &Completion,
        digits: Option<usize>,
        route: Route,
        progress: &Share,
    ) -> Result<Vec<Conjugate>> {
        let field = self.ray.field;
        let ring = &completion.ring;
        let terms = digits.map_or(0, |digits| moments::terms(self.prime, route.level, digits).0);
        certify!((terms + 2) * 2 * ring.degree * ring.limbs < LONGEST_SUM, "the sums could pass 127 bits");
        progress.foresee(route.cost.with_setup());
        let points_of =
            |lattice: &Representative| Points::smoothed(&field.order, &field.ideal_of(lattice), smoothing);
        let mut lattices: Vec<Points> = self.lattices.iter().map(points_of).collect();
        let cycles = self.cycles(&mut lattices, route, &progress.part(SEARCH_SHARE))?;
        let series = digits.map(|digits| Series::new(completion, smoothing.p, route.level, digits, progress));
        let torsion: Vec<Arc<Torsion>> =
            (0..=route.level).map(|exponent| self.torsion(exponent)).collect::<Result<_>>()?;
        let totals: Vec<Mutex<Product>> =
            (0..self.classes.group.order()).map(|_| Product::one(ring).into()).collect();
        let run = Run {
            integral: self,
            completion,
            series: series.as_ref(),
            torsion: &torsion,
            totals: &totals,
            ell: smoothing.p,
        };
        let rest = progress.rest();
        parallel::try_for_each(cycles.len(), &|lattice| {
            run.add(lattice, &lattices[lattice], &cycles[lattice], &rest.part(1.0 / cycles.len() as f64))
        })?;

        let totals = self.with_signs(completion, totals.iter().map(|total| lock(total).clone()).collect());
        let logarithm = series.as_ref().map(|series| (completion.logarithm(), series.loss));
        let conjugate = |total: &Product| {
            let mut unit = ring.times(&total.below, &completion.inverse(&total.above));
            if let Some((logarithm, loss)) = &logarithm {
                unit = ring.times(
                    &unit,
                    &logarithm.exp(&ring.divided(&ring.combination([(-1, &total.log)]), *loss)),
                );
            }
            Conjugate { valuation: -&total.valuation, unit }
        };
        Ok(parallel::each(&totals, conjugate))
    }

    /// X(σ) becomes X(σ)/X(σ·sign), for each sign but the first.
    fn with_signs(&self, completion: &Completion, totals: Vec<Product>) -> Vec<Product> {
        let group = &self.classes.group;
        self.ray.sign_classes()[1..].iter().fold(totals, |totals, sign| {
            let mut changed = totals.clone();
            let others = group.indices(&self.classes.apply(sign), &group.basis());
            changed
                .iter_mut()
                .zip(others)
                .for_each(|(own, other)| own.multiply(&completion.ring, &totals[other as usize], true));
            changed
        })
    }
}

/// One integral, while its lattices are added up.
struct Run<'a> {
    integral: &'a Multiplicative<'a>,
    completion: &'a Completion<'a>,
    series: Option<&'a Series<'a>>,
    /// Up to the level.
    torsion: &'a [Arc<Torsion>],
    totals: &'a [Mutex<Product>],
    ell: u64,
}

impl Run<'_> {
    /// A lattice stands for P^r·Λ in its cosets, and for P^(r−1)·Λ in its prism, where v + Λ is the points of all lower levels.
    fn add(&self, lattice: usize, points: &Points, cycle: &Cycle, progress: &Share) -> Result<()> {
        let field = self.integral.ray.field;
        let group = &self.integral.classes.group;
        let level = self.torsion.len() - 1;
        let own = Bases::new(field, points, lattice, &cycle.own, self.ell)?;
        let prism = Bases::new(field, points, lattice, &cycle.prism, self.ell)?;
        let corners = [own.corners(&self.torsion[level], group)];
        let lower: Vec<_> =
            self.torsion[..level].iter().map(|torsion| prism.corners(torsion, group)).collect();
        let mut exponents = vec![vec![Int::ZERO; self.totals.len()]; cycle.elements.len()];
        own.add_exponents(&corners, &mut exponents, &progress.uncounted());
        prism.add_exponents(&lower, &mut exponents, &progress.uncounted());
        self.add_powers(&cycle.elements, &exponents);

        let cosets = Cosets {
            completion: self.completion,
            series: self.series,
            level,
            corners: &corners[0],
            totals: self.totals,
        };
        let present: Vec<_> = own.all.iter().filter(|basis| cycle.multiplicities[basis.node] != 0).collect();
        parallel::try_for_each(present.len(), &|number| {
            let basis = present[number];
            let frame = &points.reduced[basis.symbol.ideal];
            let generators: Vec<Element> =
                basis.symbol.vectors(own.degree).rows().map(|row| frame.element(row)).collect();
            cosets.add(
                basis,
                &generators,
                cycle.multiplicities[basis.node],
                &progress.part(1.0 / present.len() as f64),
            )
        })
    }

    fn add_powers(&self, elements: &[Element], exponents: &[Vec<Int>]) {
        let ring = &self.completion.ring;
        let present = elements.iter().zip(exponents).filter(|(_, own)| !own.iter().all(Int::is_zero));
        let present: Vec<_> = present.map(|(element, own)| (self.completion.split(element), own)).collect();
        parallel::for_each(self.totals.len(), &|class| {
            let mut product = Product::one(ring);
            present
                .iter()
                .for_each(|((valuation, unit), own)| product.raise(ring, *valuation, unit, &own[class]));
            lock(&self.totals[class]).multiply(ring, &product, false);
        });
    }
}

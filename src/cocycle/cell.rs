//! The symbols of one cell of the grid: one for each order of the axes, along that path through its corners.

use super::{PointId, Simplex};

/// The sum of the symbols, each with its points sorted. Corner c is the one reached along the set of axes c.
///
/// Paths that reach a corner through the same points go on alike, so they are added up there. That spares most of
/// the (n − 1)! paths, since a point stands at many corners.
pub(super) fn symbols(corners: &[PointId]) -> Vec<(Simplex, i64)> {
    let mut reaching: Vec<Vec<(Simplex, i64)>> = vec![vec![(corners[..1].iter().copied().collect(), 1)]];
    for (corner, &point) in corners.iter().enumerate().skip(1) {
        let mut paths = Vec::new();
        for axis in (0..corners.len().ilog2()).filter(|axis| corner >> axis & 1 == 1) {
            // As the last of the axes, this one has passed those above it.
            let passed = (corner >> (axis + 1)).count_ones();
            let sign = if passed.is_multiple_of(2) { 1 } else { -1 };
            let extend = |(path, count): &(Simplex, i64)| {
                path.with(point).map(|(longer, own)| (longer, sign * own * count))
            };
            paths.extend(reaching[corner ^ 1 << axis].iter().filter_map(extend));
        }
        reaching.push(add_up(paths));
    }
    reaching.pop().unwrap_or_default()
}

/// Each symbol once, in order, and none with multiplicity zero.
pub(super) fn add_up(mut symbols: Vec<(Simplex, i64)>) -> Vec<(Simplex, i64)> {
    symbols.sort_unstable_by_key(|symbol| symbol.0);
    symbols.dedup_by(|next, kept| {
        let is_same = next.0 == kept.0;
        kept.1 += if is_same { next.1 } else { 0 };
        is_same
    });
    symbols.retain(|(_, multiplicity)| *multiplicity != 0);
    symbols
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::abelian::mixed_radix;
    use crate::arith::random::Random;
    use crate::arith::sort_with_sign;

    #[test]
    fn agrees_with_the_sum_over_all_orders_of_the_axes() {
        let mut random = Random::new(13);
        for axes in (0..=5).flat_map(|axes| [axes; 10]) {
            let corners: Vec<PointId> =
                (0..1 << axes).map(|_| random.below(3 * axes + 1) as PointId).collect();
            let path = |number: u64| {
                let mut order: Vec<u64> =
                    mixed_radix(number, std::iter::repeat_n(axes, axes as usize)).collect();
                let reached = |steps: usize| order[..steps].iter().fold(0, |corner, axis| corner | 1 << axis);
                let mut simplex: Simplex = (0..=order.len()).map(|steps| corners[reached(steps)]).collect();
                let sign = sort_with_sign(&mut order) * sort_with_sign(&mut simplex);
                let is_proper = order.is_sorted_by(|a, b| a < b) && simplex.is_sorted_by(|a, b| a < b);
                is_proper.then_some((simplex, sign))
            };
            assert_eq!(symbols(&corners), add_up((0..axes.pow(axes as u32)).filter_map(path).collect()));
        }
    }
}

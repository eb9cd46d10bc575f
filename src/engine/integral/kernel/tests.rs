//! Every layout at every level against the plain kernel, on random data at the edges of its inequalities.

use super::call::{Cone, LARGEST_BLOCK};
use super::points_in_lanes::Method;
use super::*;
use crate::arith::MAX_DEGREE;
use crate::arith::random::Random;
use crate::engine::simd;
use crate::field::residue::Coordinates;

struct Case {
    shape: Shape,
    units: usize,
    symbols: usize,
    /// Whether all coordinates are as large as they can be, and all symbols alike.
    is_extreme: bool,
}

/// Returns the layouts that were compared.
fn compare(case: &Case, random: &mut Random) -> Vec<Layout> {
    let Shape { degree: n, modulus, ell, .. } = case.shape;
    let residue = |random: &mut Random| match random.below(4) {
        _ if case.is_extreme => (modulus / 2 + random.below(2)) % modulus,
        0 => 0,
        _ => random.below(modulus),
    };
    let vector =
        |random: &mut Random| std::array::from_fn(|i| if i < n { residue(random) as u32 } else { 0 });
    let symbol = |random: &mut Random| {
        let residues: Vec<u32> = (0..n)
            .map(|_| if case.is_extreme { ell - 1 } else { 1 + random.below(ell - 1) } as u32)
            .collect();
        let weight = if case.is_extreme { 127 } else { [1, -1, 3, -70_000][random.below(4) as usize] };
        Symbol::new(ell, &residues, weight).unwrap()
    };
    let symbols: Vec<Symbol> = (0..case.symbols).map(|_| symbol(random)).collect();
    let cones: Vec<Cone> = symbols
        .iter()
        .map(|symbol| Cone { symbol, forms: std::array::from_fn(|_| vector(random)) })
        .collect();
    let unit = |random: &mut Random| Signed {
        element: vector(random),
        is_negated: !case.is_extreme && random.below(4) == 0,
    };
    let block: Vec<Signed> = (0..case.units).map(|_| unit(random)).collect();
    let multiples: Vec<Coordinates> = (0..n).map(|_| vector(random).map(u64::from)).collect();

    let (scalars, short) = (Scalars::all(modulus), case.units / 3);
    let call = Call {
        cones: &cones,
        multiples: &multiples,
        is_short: short > 0 && !case.is_extreme && random.below(3) == 0,
    };
    let symbols: Vec<&Symbol> = symbols.iter().collect();
    let run = |level, layout| {
        Kernel::new(case.shape, level, layout, &scalars, (&block, short), &symbols).run(&call)
    };
    let (wanted, mut compared) = (run(Level::baseline(), Layout::Plain), Vec::new());
    for (name, level) in simd::available() {
        for layout in Vectors::of(level).into_iter().flat_map(|vectors| Layout::possible(case.shape, vectors))
        {
            assert!(run(level, layout) == wanted, "{name} {layout:?} {:?}", case.shape);
            compared.push(layout);
        }
    }
    compared
}

#[test]
fn every_layout_agrees_at_the_edges_of_n_and_ell() {
    let (mut random, mut compared) = (Random::new(16), Vec::new());
    let moduli = [
        1, 2, 3, 4, 15, 16, 17, 31, 32, 33, 63, 64, 65, 113, 120, 127, 128, 129, 180, 208, 254, 255, 256, 257,
    ];
    for (modulus, ell) in
        moduli.into_iter().flat_map(|n| [2, 3, 7, 13, 17, 31, 37, 47, 61, 67, 127].map(|ell| (n, ell)))
    {
        for is_extreme in [false, true].into_iter().filter(|_| modulus % ell != 0) {
            let shape = Shape::new(1 + random.below(MAX_DEGREE as u64) as usize, modulus, ell);
            let units = 1 + random.below(if modulus < 70 { 400 } else { 40 }) as usize;
            compared.extend(compare(&Case { shape, units, symbols: 2, is_extreme }, &mut random));
        }
    }
    let all = [Method::Shuffle, Method::Folded, Method::Steps].map(Layout::Points);
    assert!(
        simd::available().len() == 1
            || all.iter().chain([&Layout::Scalars]).all(|layout| compared.contains(layout))
    );
}

#[test]
fn each_method_is_right_at_its_largest_n() {
    let mut random = Random::new(17);
    for (degree, ell) in (1..=MAX_DEGREE).flat_map(|degree| [2, 47, 67, 127].map(|ell| (degree, ell))) {
        let shapes =
            (1..300).filter(|modulus| modulus % ell != 0).map(|modulus| Shape::new(degree, modulus, ell));
        if let Some(shape) =
            shapes.rev().find(|&shape| Method::possible(shape, Vectors::WIDEST).next().is_some())
        {
            compare(&Case { shape, units: 30, symbols: 2, is_extreme: true }, &mut random);
        }
    }
}

#[test]
fn every_degree_agrees_over_several_batches() {
    let mut random = Random::new(20);
    for (degree, (modulus, ell)) in
        (1..=MAX_DEGREE).flat_map(|n| [(13, 47), (29, 7), (70, 31)].map(|x| (n, x)))
    {
        let shape = Shape::new(degree, modulus, ell);
        compare(&Case { shape, units: 3000, symbols: 1, is_extreme: false }, &mut random);
    }
}

#[test]
fn the_accumulators_hold_the_largest_call_and_rows_serve_large_n() {
    let mut random = Random::new(18);
    compare(
        &Case { shape: Shape::new(1, 2, 3), units: LARGEST_BLOCK, symbols: MOST_CONES, is_extreme: true },
        &mut random,
    );
    for (degree, modulus, ell, units) in
        [(3, 1009, 13, 300), (2, 840, 67, 20), (MAX_DEGREE, 30_030, 29, 3), (2, 1_000_003, 2, 1)]
    {
        let shape = Shape::new(degree, modulus, ell);
        compare(&Case { shape, units, symbols: 1, is_extreme: false }, &mut random);
    }
}

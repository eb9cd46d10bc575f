//! Keeps the numbers of `docs/tour.md` true: each block of text made here must stand on that page.

use super::*;
use crate::arith::Matrix;
use crate::cocycle::{Points, shortest_chain};
use crate::engine::Scope;
use crate::field::testing::field;
use crate::field::{Element, Modulus, Order, RayClassGroup, class_text};
use crate::runtime::progress::UNWATCHED;

fn text(order: &Order, element: &Element) -> String {
    order.polynomial(&element.numerator).text('x', &(&order.denominator * &element.denominator))
}

fn units(field: &Field) -> String {
    let line = |(i, (unit, at)): (usize, (&Element, &crate::field::Position))| {
        let signs: String = (0..3).map(|t| if at.sign(t) < 0 { '-' } else { '+' }).collect();
        format!(
            "ε_{} = {}   signs {signs}   logarithms {:.3?}\n",
            i + 1,
            text(&field.order, unit),
            &at.logs[..3]
        )
    };
    let lines: String =
        field.units.elements.iter().zip(&field.units.positions).enumerate().map(line).collect();
    format!("{lines}regulator {:.6}, class number {}", field.units.regulator, field.class_number())
}

fn bar_cycle(field: &Field) -> String {
    let order = &field.order;
    let units = &field.units.elements;
    let line = |(sign, middle): (char, &Element)| {
        let vertices = [order.one(), middle.clone(), order.times(&units[0], &units[1])];
        let index = Matrix::from_rows(3, vertices.iter().map(|vertex| &vertex.numerator)).determinant().abs();
        format!("{sign} [{}]   index {index}", vertices.map(|vertex| text(order, &vertex)).join(", "))
    };
    [('+', &units[0]), ('-', &units[1])].map(line).join("\n")
}

fn chain(field: &Field, smoothed: &Smoothed) -> String {
    let mut points = Points::smoothed(&field.order, &field.ideal_of(&None), &smoothed.prime.prime);
    let chain = shortest_chain(&mut points, &field.units, 1, &UNWATCHED).unwrap();
    let vertex =
        |&id: &_| text(&field.order, &points.reduced[points[id].ideal].element(&points[id].coordinates));
    let lines = chain.iter().map(|(simplex, count)| {
        format!("{count:+} [{}]", simplex.iter().map(vertex).collect::<Vec<_>>().join(", "))
    });
    lines.collect::<Vec<_>>().join("\n")
}

fn tables(plan: &Plan) -> String {
    let line = |symbol: &plan::Symbol| {
        let residues = &symbol.residues[..3];
        format!(
            "a = {residues:?}   weight {:+}   T = {:?}",
            symbol.weight,
            table::table::<i64>(7, residues, 1).unwrap()
        )
    };
    plan.symbols.iter().map(line).collect::<Vec<_>>().join("\n")
}

fn classes(group: &RayClassGroup, smoothed: &Smoothed, values: &[Rational]) -> String {
    let inverse = group.group().negative(&group.class_of_prime(&Some(smoothed.prime.clone())).unwrap());
    let line = |class: usize| {
        let below = group.number_of(&group.group().sum(&group.class_numbered(class as u64), &inverse));
        let sum = &values[below] * Int::from(7) - &values[class];
        let ideal = class_text(&group.generators(), class as u64);
        format!("class {class}: b = {ideal}   b/𝔩 in class {below}   Z(b) = {sum}   ζ(b) = {}", values[class])
    };
    (0..values.len()).map(line).collect::<Vec<_>>().join("\n")
}

#[test]
fn the_tour_shows_the_real_numbers() {
    let field = field(&[-1, -4, 0, 1]);
    let group = RayClassGroup::new(&field, Modulus::rational(&field.order, 3).unwrap()).unwrap();
    let prime = field.remember(field.order.primes_up_to_degree(7, 1).remove(0)).unwrap();
    let plans = vec![Plan::new(&field, &field.ideal_of(&None), &prime.prime, 1, &UNWATCHED).unwrap()];
    let tables = tables(&plans[0]);
    let smoothed = Smoothed { prime, plans: Ok(plans).into() };
    let engine = IntegralEngine::new(Workload::default(), Budget::DEFAULT);
    let job = Job::new(&group, 0, Scope::All);
    let values =
        Orbits::evaluate(&job, &[None], |orbits| engine.values_by_index(&smoothed, orbits, None)).unwrap();

    let prime = format!("𝔩 = {}", smoothed.prime.prime.text);
    let blocks = [
        units(&field),
        bar_cycle(&field),
        prime,
        chain(&field, &smoothed),
        tables,
        classes(&group, &smoothed, &values),
    ];
    let page = include_str!("../../../docs/tour.md");
    assert!(
        blocks.iter().all(|block| page.contains(block)),
        "the page should have:\n{}",
        blocks.join("\n\n")
    );
}

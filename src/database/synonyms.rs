//! Warnings of one field under two polynomials. Ideals are written in the root, so a database keeps such fields apart.

use rustc_hash::FxHashMap;

use super::store::Database;
use crate::field::Order;
use crate::input::limits::Limits;
use crate::input::{Entry, SHOWN, defining_polynomial};
use crate::runtime::error::Result;
use crate::runtime::parallel;

/// The ring of integers of a stored polynomial.
pub(super) fn stored_order(polynomial: &str) -> Result<Order> {
    let order = defining_polynomial(polynomial).and_then(|poly| Limits::DEFAULT.order(&poly));
    order.map_err(|error| error.at(format_args!("field {polynomial}")))
}

/// By degree and discriminant.
type Key = (usize, u64);

/// The stored polynomials of some degrees and discriminants.
fn stored(database: &Database, is_wanted: impl Fn(&Key) -> bool) -> Result<FxHashMap<Key, Vec<String>>> {
    let mut found: FxHashMap<Key, Vec<String>> = FxHashMap::default();
    database.for_each_field(|field| {
        let key = (field.record.degree as usize, field.record.discriminant as u64);
        if is_wanted(&key) {
            found.entry(key).or_default().push(field.record.polynomial.clone());
        }
        Ok(())
    })?;
    Ok(found)
}

/// Warns of the entries, new to a database, whose field it has or gets under another polynomial.
pub(crate) fn warn_of_additions(mut entries: Vec<&Entry>, database: Option<&Database>) -> Result<()> {
    let key = |entry: &&Entry| (entry.size().degree, entry.size().discriminant);
    entries.sort_by_key(key);
    let is_added = |own: &Key| entries.binary_search_by_key(own, key).is_ok();
    let known = database
        .filter(|_| !entries.is_empty())
        .map(|database| stored(database, is_added))
        .transpose()?
        .unwrap_or_default();
    let in_run = |run: &[&Entry]| {
        let before = known.get(&key(&run[0])).map_or(&[][..], Vec::as_slice);
        if before.len() + run.len() == 1 {
            return Vec::new();
        }
        let orders: Vec<Order> = before
            .iter()
            .filter_map(|text| stored_order(text).ok())
            .chain(run.iter().filter_map(|entry| entry.order().ok()))
            .collect();
        let first_of = |i: usize| {
            orders[..i]
                .iter()
                .find(|earlier| earlier.is_isomorphic(&orders[i]))
                .map(|earlier| (&orders[i].poly, &earlier.poly))
        };
        let message = |(new, old)| {
            format!(
                "{new} defines the same field as {old}; the database will hold it twice, as ideals are written in the root"
            )
        };
        (orders.len().saturating_sub(run.len())..orders.len()).filter_map(first_of).map(message).collect()
    };
    let runs: Vec<&[&Entry]> = entries.chunk_by(|a, b| key(a) == key(b)).collect();
    let messages: Vec<String> = parallel::each(&runs, |run| in_run(run)).concat();
    messages.iter().take(SHOWN).for_each(|message| tracing::warn!("{message}"));
    if messages.len() > SHOWN {
        tracing::warn!("and {} more fields under a second polynomial", messages.len() - SHOWN);
    }
    Ok(())
}

/// Warns of the polynomials of a filter that are not stored, although their fields are.
pub(crate) fn warn_of_misses(polynomials: &[String], database: &Database) -> Result<()> {
    for polynomial in polynomials {
        let Some(order) =
            database.field(polynomial)?.is_none().then(|| stored_order(polynomial).ok()).flatten()
        else {
            continue;
        };
        let own = (order.degree(), order.discriminant.to_u64().unwrap_or(0));
        for other in stored(database, |key| *key == own)?.into_values().flatten() {
            if stored_order(&other).is_ok_and(|other| other.is_isomorphic(&order)) {
                tracing::warn!(
                    "{polynomial} is not stored, but the same field is, under another polynomial: use --field '{other}'"
                );
            }
        }
    }
    Ok(())
}

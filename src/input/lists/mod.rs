//! Lists of fields: from their bytes, through their layouts and records, to checked entries.

pub(super) mod checks;
pub(super) mod coefficients;
pub(super) mod field_list;
mod header;
mod layout;
mod record;
pub(super) mod rejections;
pub(super) mod source;
mod syntax;
pub(super) mod table;
pub(super) mod typos;

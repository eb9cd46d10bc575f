//! The entry points of the targets in `.ci/fuzz`. None may panic, whatever the bytes.

use crate::input::limits::Limits;
use crate::input::{
    FieldList, IdealText, ListOptions, Ranges, Rejections, Source, defining_polynomial, matrix,
};

/// A field list, from its bytes to its checked fields.
pub fn field_list(bytes: &[u8]) {
    let options = ListOptions { skip_invalid: true, ..ListOptions::default() };
    let source = std::iter::once(Source::decode("fuzz", bytes.to_vec()));
    for entry in
        FieldList::read(source, options, &|_, _| Ok(()), &mut Rejections::new(true), &Default::default())
            .iter()
            .flat_map(|list| &list.entries)
    {
        let poly = entry.polynomial();
        assert_eq!(defining_polynomial(&poly.to_string()), Ok(poly));
    }
}

/// Every parser of a command line argument. A modulus must read back from the way it prints.
pub fn argument(text: &str) {
    let _ = (
        text.parse::<Ranges>().map(|ranges| ranges.count()),
        matrix::columns(text),
        matrix::list(text),
        defining_polynomial(text)
            .and_then(|poly| Limits { degree: 3, ..Limits::DEFAULT }.cm_field(&poly))
            .is_ok(),
        defining_polynomial(text)
            .is_ok_and(|poly| poly.degree() <= 8 && crate::field::AbelianField::of(&poly).is_some()),
    );
    static ORDER: std::sync::LazyLock<crate::field::Order> = std::sync::LazyLock::new(|| {
        defining_polynomial("x^3-x^2-10*x+8").and_then(|poly| Limits::DEFAULT.order(&poly)).expect("a field")
    });
    let _ = crate::input::quadratic_character(&ORDER, text);
    let read = |text: &str| text.parse::<IdealText>()?.modulus(&ORDER).map(|modulus| modulus.text);
    if let Ok(printed) = read(text) {
        assert_eq!(read(&printed), Ok(printed));
    }
}

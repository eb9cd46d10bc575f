//! The lists of fields that are built into the program.

pub(super) const BUILT_IN: [(&str, &str); 7] = [
    ("quadratic", include_str!("../../fields/quadratic.txt")),
    ("cubic", include_str!("../../fields/cubic.txt")),
    ("quartic", include_str!("../../fields/quartic.txt")),
    ("quintic", include_str!("../../fields/quintic.txt")),
    ("sextic", include_str!("../../fields/sextic.txt")),
    ("septic", include_str!("../../fields/septic.txt")),
    ("paper", include_str!("../../fields/paper.txt")),
];

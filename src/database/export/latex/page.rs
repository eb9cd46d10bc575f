//! Tables that break across pages.

use std::io::{self, Write};

/// The narrowest text for which the tables are laid out: 15.5 cm.
pub(super) const TEXT_POINTS: f64 = 441.0;

pub(super) const END_TABLE: &str = "\\end{longtable}";

/// Opens a `longtable` with so many columns of these kinds. The field's heading and `head` start every page.
pub(super) fn begin_table(
    out: &mut dyn Write,
    field: &str,
    (count, kinds): (usize, &str),
    head: &str,
) -> io::Result<()> {
    // The penalties ask for a new page when fewer than eight lines are left on this one.
    writeln!(out, "\n\\par\\vskip 0pt plus 8\\baselineskip\\penalty-100\\vskip 0pt plus -8\\baselineskip")?;
    writeln!(out, "\\begin{{longtable}}{{{kinds}}}")?;
    for (ending, command) in [(".", "endfirsthead"), (", continued.", "endhead")] {
        // A box of no width keeps the heading from widening the table.
        let heading =
            format!("\\makebox[0pt]{{\\parbox[t]{{\\linewidth}}{{\\raggedright {field}{ending}\\strut}}}}");
        writeln!(
            out,
            "\\multicolumn{{{count}}}{{c}}{{{heading}}}\\\\\n\\noalign{{\\smallskip}}\n{head}\\{command}"
        )?;
    }
    Ok(())
}

//! The paper's layout: blocks of N and N·ζ, whose columns run down through N.

/// The width of the text, in digits of 5 pt. A pair of columns takes about 3 more than its entries.
const LINE_DIGITS: usize = 88;

/// The rows of one block, as in the paper, and the most pairs of columns.
const ROWS: usize = 3;
const MOST_COLUMNS: usize = 8;

pub(super) struct Entry {
    pub(super) n: i64,
    /// N·ζ
    pub(super) value: String,
}

impl Entry {
    pub(super) fn fits(&self) -> bool {
        self.value.len() < LINE_DIGITS * 2 / 3
    }
}

type Column<'a> = &'a [Option<&'a Entry>];

/// The blocks of one s, each a `tabular`. A table from N = 2 starts with a gap, as the paper's do.
pub(super) fn blocks(s: i64, entries: &[Entry]) -> Vec<String> {
    let gap = (entries[0].n == 2 && entries.len() >= ROWS).then_some(None);
    let cells: Vec<Option<&Entry>> = gap.into_iter().chain(entries.iter().map(Some)).collect();
    let columns: Vec<Column> = cells.chunks(ROWS).collect();
    let mut rest = &columns[..];
    let mut blocks = Vec::new();
    while !rest.is_empty() {
        let fits = |count: &usize| {
            rest[..*count].iter().map(|column| width(s, column)).sum::<usize>() <= LINE_DIGITS
        };
        let (taken, later) =
            rest.split_at((1..=rest.len().min(MOST_COLUMNS)).take_while(fits).count().max(1));
        blocks.push(block(s, taken));
        rest = later;
    }
    blocks
}

/// In digits.
fn width(s: i64, column: Column) -> usize {
    let heading = if s == 0 { 5 } else { 9 + s.unsigned_abs().to_string().len() };
    let of_entry = |Entry { n, value }: &Entry| {
        n.to_string().len().max(2) + (value.len() + usize::from(value.starts_with('-'))).max(heading)
    };
    column.iter().flatten().map(|entry| of_entry(entry)).max().unwrap_or(0) + 3
}

fn block(s: i64, columns: &[Column]) -> String {
    let zeta = if s == 0 { "\\zeta".to_owned() } else { format!("\\zeta({s})") };
    let heading = vec![format!("$N$&$N\\cdot{zeta}$"); columns.len()].join("&");
    let line = |row: usize| {
        let cell = |column: &Column| match column.get(row) {
            Some(Some(Entry { n, value })) => format!("${n}$&${value}$"),
            _ => "&".to_owned(),
        };
        columns.iter().map(cell).collect::<Vec<_>>().join("&") + "\\\\\n"
    };
    format!(
        "\\begin{{tabular}}{{{}}}\n\\hline\n{heading}\\\\\n\\hline\\hline\n{}\\hline\n\\end{{tabular}}",
        "|c|r|".repeat(columns.len()),
        (0..columns[0].len()).map(line).collect::<String>()
    )
}

//! Tables in a terminal.

/// Each row on a line that begins with `indent`. Columns from `first_number` on are flush right.
pub fn aligned(rows: &[Vec<String>], indent: &str, first_number: usize) -> String {
    let length = |cell: &String| cell.chars().count();
    let width =
        |column| rows.iter().filter_map(|row| row.get(column)).map(length).max().unwrap_or(0);
    let widths = Vec::from_iter((0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(width));
    let mut text = String::new();
    for row in rows {
        text += indent;
        for (column, cell) in row.iter().enumerate() {
            let padding = widths[column] - length(cell);
            let before = if column < first_number { 0 } else { padding };
            text.extend(std::iter::repeat_n(' ', before));
            text += cell;
            text.extend(std::iter::repeat_n(' ', padding - before + 2));
        }
        text.truncate(text.trim_end_matches(' ').len());
        text.push('\n');
    }
    text
}

//! What the rows above a table say of its times.

use super::sample::Row;

/// With any other words before it, such as "Station", a zone need not be that of the times.
const ZONE_LABELS: [&str; 7] =
    ["timezone", "time zone", "time_zone", "zeitzone", "all times", "times are", "times in"];

/// The texts in which a zone would be named, if a cell announces one: the rest of that cell, or
/// else the cells beside and below it.
pub fn zone_texts(rows: &[Row]) -> Vec<String> {
    let mut cells = (0..rows.len()).flat_map(|row| rows[row].filled().map(move |cell| (row, cell)));
    let announced = cells.find_map(|(row, (column, cell))| {
        let text = cell.text.trim_start_matches(|c: char| !c.is_alphanumeric());
        let begins =
            |label: &&str| text.get(..label.len()).is_some_and(|it| it.eq_ignore_ascii_case(label));
        let rest =
            text[ZONE_LABELS.into_iter().find(begins)?.len()..].trim_start_matches([':', '=', ' ']);
        let below = rows.get(row + 1).map_or("", |below| below.text(column));
        Some(if rest.is_empty() { [rows[row].text(column + 1), below] } else { [rest, ""] })
    });
    announced.into_iter().flatten().map(str::to_owned).collect()
}

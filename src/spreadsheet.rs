//! Tables as CSV, safe to open in a spreadsheet.

/// The header and the rows, with an apostrophe before each cell that a spreadsheet would run as a formula.
pub fn csv(header: &[String], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
    for row in std::iter::once(header.to_vec()).chain(rows) {
        // Writing to memory cannot fail.
        writer.write_record(row.into_iter().map(guarded)).ok();
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

fn guarded(cell: String) -> String {
    let is_formula = cell.starts_with(['\t', '\r']) || cell.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula && cell.parse::<f64>().is_err() { format!("'{cell}") } else { cell }
}

#[cfg(test)]
mod tests {
    #[test]
    fn text_cannot_become_a_formula() {
        for text in ["=1+1", "+x", "-beta*S", "@SUM(A1)", " =1", "\tx"] {
            assert_eq!(super::guarded(text.into()), format!("'{text}"));
        }
        for text in ["x", "-1.5e3", "a-b", ""] {
            assert_eq!(super::guarded(text.into()), text);
        }
    }
}

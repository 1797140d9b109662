//! Line breaking.

/// Breaks `text` at its line breaks, and wherever a row would not fit: at a space if it has one.
pub fn rows(text: &str, fits: impl Fn(&str) -> bool) -> Vec<&str> {
    let mut rows = Vec::new();
    for mut line in text.lines() {
        // A row takes at least one character, whether that fits or not.
        while let Some((end, _)) = line
            .char_indices()
            .skip(1)
            .find(|&(at, c)| c != ' ' && !fits(&line[..at + c.len_utf8()]))
        {
            let after_word =
                line[..end].rfind(' ').filter(|&space| !line[..space].trim().is_empty());
            let (row, rest) = line.split_at(after_word.map_or(end, |space| space + 1));
            rows.push(row);
            line = rest;
        }
        rows.push(line);
    }
    rows
}

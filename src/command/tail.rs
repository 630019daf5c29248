//! The end of a stream of any length, in bounded memory.

/// The last lines of a stream, and the last of the earlier lines that have a wanted word.
pub(super) struct Tail {
    limit: usize,
    /// In lower case.
    wanted: Vec<String>,
    earlier: Vec<u8>,
    latest: Vec<u8>,
}

impl Tail {
    /// Keeps at least `limit` bytes, less one line, and at most four times as many.
    pub(super) fn new(limit: usize, wanted: &[String]) -> Self {
        let wanted = wanted.iter().map(|word| word.to_lowercase()).collect();
        Self { limit, wanted, earlier: Vec::new(), latest: Vec::new() }
    }

    pub(super) fn push(&mut self, bytes: &[u8]) {
        self.latest.extend_from_slice(bytes);
        let dropped = excess(&mut self.latest, self.limit);
        if dropped.is_empty() {
            return;
        }
        let dropped = String::from_utf8_lossy(&dropped).to_lowercase();
        if self.wanted.iter().any(|word| dropped.contains(word)) {
            for line in dropped.split_inclusive(['\n', '\r']) {
                if line.ends_with(['\n', '\r']) && self.wanted.iter().any(|word| line.contains(word)) {
                    self.earlier.extend_from_slice(line.as_bytes());
                }
            }
            excess(&mut self.earlier, self.limit);
        }
    }

    pub(super) fn text(&self) -> String {
        crate::text::decode(&[&self.earlier[..], &self.latest[..]].concat())
    }
}

/// Once `bytes` has twice the limit, removes whole lines from its start to bring it back to the limit.
fn excess(bytes: &mut Vec<u8>, limit: usize) -> Vec<u8> {
    if bytes.len() < 2 * limit {
        return Vec::new();
    }
    let least = bytes.len() - limit;
    let line_end = bytes[least..].iter().position(|byte| matches!(byte, b'\n' | b'\r'));
    bytes.drain(..line_end.map_or(least, |end| least + end + 1)).collect()
}

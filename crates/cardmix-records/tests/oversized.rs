//! A binary of its own, since it counts every allocation of the process.

use cardmix_records::Reader;
use cardmix_records::limits::MAX_ROW_BYTES;
use peak_alloc::PeakAlloc;

#[global_allocator]
static ALLOCATOR: PeakAlloc = PeakAlloc;

/// Well under what any of these took when its cells were stored before they were counted.
const MOST_BYTES: usize = 400 << 20;

const LONGEST_MESSAGE: usize = 1000;

#[test]
fn oversized_input_is_refused_in_little_memory_and_few_words() {
    let endless_line = "1,".repeat(20_000_000);
    let widest_rows = ("1,".repeat(MAX_ROW_BYTES / 2 - 1) + "\n").repeat(64);
    let long_label = "a1b2".repeat(MAX_ROW_BYTES / 16);
    let long_labels = format!("x\n{}", format!("{long_label}\n").repeat(48));
    let doubled_label = format!("1 2 3 4 5 6 7 {long_label} {long_label}");
    for (reader, file, cause) in [
        (Reader::new().column("x"), &endless_line[..], "line 1: it is longer than the limit"),
        (Reader::new().column("x"), &long_labels, "cannot be a label"),
        (Reader::new().start("10000000".parse().unwrap()), "1 2\n2 1\n", "limit of 20000"),
        (Reader::new(), &widest_rows, "limit of 20000"),
        (Reader::new().column("x"), &widest_rows[..MAX_ROW_BYTES - 1], "over 50000 cells"),
        (Reader::new(), &doubled_label, "is doubled"),
    ] {
        let before = ALLOCATOR.current_usage();
        ALLOCATOR.reset_peak_usage();
        let message = reader.read(file.as_bytes()).unwrap_err().to_string();
        let bytes = ALLOCATOR.peak_usage() - before;
        assert!(message.contains(cause) && message.len() < LONGEST_MESSAGE, "{message:.300}");
        assert!(bytes < MOST_BYTES, "{bytes} bytes for {message}");
    }
}

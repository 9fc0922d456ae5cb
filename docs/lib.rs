//! Makes doctests of the manual's Rust code, and checks its table of limits against the source.

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("cookbook.md")]
struct Cookbook;

#[cfg(doctest)]
#[doc = include_str!("conventions.md")]
struct Conventions;

#[test]
fn the_table_holds_every_limit() {
    let table = include_str!("limits.md").replace(',', "");
    let mut limits = 0;
    for module in ["perm", "shuffles", "distance", "repeated", "sim", "mixing"] {
        let source = std::fs::read_to_string(format!("../crates/cardmix-{module}/src/limits.rs"));
        for constant in source.unwrap().lines().filter_map(|line| line.strip_prefix("pub const ")) {
            let name = constant.split(':').next().unwrap();
            let value = constant.split(['=', ';']).nth(1).unwrap().trim().replace('_', "");
            let shifted =
                value.strip_prefix("1 << ").map(|bits| 1u64 << bits.parse::<u32>().unwrap());
            let row = format!(
                "| {} | `{module}::limits::{name}` |",
                shifted.map_or(value, |value| value.to_string())
            );
            assert!(table.contains(&row), "{row}");
            limits += 1;
        }
    }
    assert_eq!(table.matches("::MAX_").count(), limits);
}

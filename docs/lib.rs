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

#[cfg(doctest)]
#[doc = include_str!("notation.md")]
struct Notation;

#[cfg(doctest)]
#[doc = include_str!("events.md")]
struct Events;

#[cfg(doctest)]
#[doc = include_str!("games.md")]
struct Games;

#[cfg(doctest)]
#[doc = include_str!("in-a-game.md")]
struct InAGame;

#[cfg(doctest)]
#[doc = include_str!("property-tests.md")]
struct PropertyTests;

#[cfg(doctest)]
#[doc = include_str!("exact-or-approximate.md")]
struct ExactOrApproximate;

#[cfg(test)]
mod tests {
    /// The module by which users know each crate's limits, and the crate.
    const CRATES: [(&str, &str); 12] = [
        ("perm", "core"),
        ("perm", "perm"),
        ("shuffles", "shuffles"),
        ("distance", "distance"),
        ("repeated", "repeated"),
        ("sim", "engine"),
        ("sim", "estimate"),
        ("sim", "audit"),
        ("sim", "sim"),
        ("mixing", "mixing"),
        ("events", "events"),
        ("records", "records"),
    ];

    /// The end of a row of the table for each public constant in a file of `module`.
    fn rows(module: &str, file: &str) -> Vec<String> {
        let source = std::fs::read_to_string(format!("../crates/{file}")).unwrap();
        let row = |constant: &str| {
            let name = constant.split(':').next().unwrap();
            let mut value = constant.split(['=', ';']).nth(1).unwrap().trim().replace('_', "");
            if let Some(bits) = value.strip_prefix("1 << ") {
                value = (1u64 << bits.parse::<u32>().unwrap()).to_string();
            }
            format!("| {value} | `{module}::{name}` |")
        };
        source.lines().filter_map(|line| line.strip_prefix("pub const ")).map(row).collect()
    }

    #[test]
    fn the_table_holds_every_limit() {
        let mut limits = rows("sim::likelihood", "cardmix-estimate/src/likelihood/mod.rs");
        for (module, name) in CRATES {
            limits.extend(rows(
                &format!("{module}::limits"),
                &format!("cardmix-{name}/src/limits.rs"),
            ));
        }
        let table = include_str!("limits.md").replace(',', "");
        for row in &limits {
            assert!(table.contains(row), "{row}");
        }
        assert_eq!(table.matches("::MAX_").count(), limits.len());
    }
}

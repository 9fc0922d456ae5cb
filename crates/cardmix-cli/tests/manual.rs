//! The output that the manual shows is what the program prints. `TRYCMD=overwrite` brings it up to date.

#[test]
fn the_manual_shows_what_is_printed() {
    std::env::set_current_dir("../..").unwrap();
    let program = std::path::Path::new(env!("CARGO_BIN_EXE_cardmix"));
    trycmd::TestCases::new().register_bin("cardmix", program).case("README.md").case("docs/*.md");
}

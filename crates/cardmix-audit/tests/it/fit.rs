use super::*;

#[test]
fn a_dealers_style_is_fitted() {
    let fit = audit("52", "riffle(neatness=0.75, bias=0.45)", 2_000, 1).fit.unwrap();
    assert!(
        fit.neatness.contains(0.75) && fit.bias.contains(0.45) && fit.neatness.half_width() < 0.005,
        "{fit:?}"
    );
    assert!(fit.routine.to_string().starts_with("riffle(neatness=0.7") && fit.warnings.is_empty());
    assert!(audit("52", "riffle^2", 50, 1).fit.is_none());
    // One riffle in five leaves so small a deck as it was.
    let small = audit("5", "riffle", 5_000, 1).fit.unwrap();
    assert!(
        small.neatness.contains(0.5)
            && (small.neatness.value - 0.5).abs() < 0.01
            && small.bias.contains(0.5),
        "{small:?}"
    );
}

#[test]
fn the_fitted_riffle_reproduces_the_records() {
    // These settings give the figures of the hundred riffles that Jacob Wood recorded.
    let hands = "riffle(neatness=0.62, bias=0.458, spread=1.85, top=0.19, bottom=0.8)";
    let report = audit("52", hands, 300, 1);
    let fit = report.fit.as_ref().unwrap();
    assert!(
        fit.habits[0].starts_with("the bottom card rarely moves") && fit.warnings.is_empty(),
        "{report}"
    );
    assert_eq!(causes(&report), [Cause::Riffles, Cause::EndCard]);

    let again = audit("52", &fit.routine.to_string(), 20_000, 2).fit.unwrap();
    let figures =
        |fit: &cardmix_audit::RiffleFit| [fit.neatness, fit.bias, fit.spread, fit.top, fit.bottom];
    for (recorded, modelled) in figures(fit).into_iter().zip(figures(&again)) {
        assert!(
            (recorded.value - modelled.value).abs() < recorded.half_width() / 2.0,
            "{recorded}: {modelled}"
        );
    }
}

#[test]
fn hands_that_change_their_style_draw_a_warning() {
    let styles = ["riffle(neatness=0.4)", "riffle(neatness=0.8)"];
    let fit =
        audit_of("52", &styles.map(|style| records_of("52", style, 50, 1)).concat()).fit.unwrap();
    assert!(fit.warnings[0].starts_with("The number of runs"), "{fit:?}");
}

#[test]
fn extreme_riffles_are_fitted_too() {
    for text in ["faro(out)", "faro(in)", "cut", "cut(at=1)", "top-in", "riffle(cut=26)"] {
        for records in [1, 30] {
            let fit = audit("52", text, records, 1).fit.unwrap();
            assert!(fit.spread.low < fit.spread.high, "{text}: {fit:?}");
        }
    }
}

#[test]
fn an_overhands_p_is_fitted() {
    let fit = audit("52", "overhand(p=0.1)", 300, 1).overhand_fit.unwrap();
    assert!(fit.p.contains(0.1) && fit.p.half_width() < 0.01 && fit.warnings.is_empty(), "{fit:?}");
    let strips = audit("52", "strip(packets=6)", 100, 1).overhand_fit.unwrap();
    assert_eq!(strips.routine.to_string(), "overhand(p=0.098)");
    assert!(strips.warnings[0].contains("strip(packets=6)"));
    assert!(audit("52", "overhand^2", 30, 1).overhand_fit.is_none());
}

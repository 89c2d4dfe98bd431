use super::{
    clip, count, fitted, near_one, printable, roughly, scientific, significant, suggestion,
};

#[test]
fn numbers_read_well() {
    assert_eq!(count(1234567), "1,234,567");
    assert_eq!(roughly(3816.2), "3,800");
    assert_eq!(scientific(9.776e-13), "9.78e-13");
    assert_eq!(scientific(1.0), "1.00e+00");
    assert_eq!(significant(414.345, 3), "414");
    assert_eq!(significant(-0.0, 3), "0");
    assert_eq!(significant(f64::MAX, 1), "1.7976931348623157e308");
    assert_eq!(near_one(0.9999747), "0.999975");
    assert_eq!(fitted(-1.0 / 3.0, 5), "-0.33");
}

#[test]
fn outside_text_is_only_text() {
    assert_eq!(printable("a\x1b[2Jb\u{9b}"), "a?[2Jb?");
    assert_eq!(clip("行列行列", 5), "行列…");
}

#[test]
fn only_a_close_word_is_suggested() {
    let words = ["top", "left", "gauss-seidel", "poisson2d"];
    for (typed, meant) in [
        ("lfet", "left"),
        ("seidel", "gauss-seidel"),
        ("poison", "poisson2d"),
    ] {
        assert_eq!(
            suggestion(typed, &words),
            format!("did you mean '{meant}'?")
        );
    }
    assert_eq!(suggestion("source", &words[..2]), "choose from top, left");
}

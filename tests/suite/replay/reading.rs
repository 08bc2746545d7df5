//! The reader, and files as people save them.

use expect_test::expect;
use pretty_assertions::assert_eq;

use crate::support::{Project, accepted, prover};

#[test]
fn every_spelling_reads_as_its_value() {
    let report = accepted("");
    for (text, value) in [
        ("(list +5 5. 007 -0 -3)", "'(5 5 7 0 -3)"),
        ("(list #b-101 #o17 #X22b2)", "'(-5 15 8882)"),
        ("123456789012345678901234567890", "123456789012345678901234567890"),
        ("'(a . (b . (c . ())))", "'(a b c)"),
        ("'(a . (b . c))", "'(a b . c)"),
        ("'(a . 'b)", "'(a quote b)"),
        ("''MiXed", "''mixed"),
        ("()", "nil"),
        ("#| a #| nested ; \" |# comment |# 1 ; #| ignored", "1"),
        ("(list\t1\u{c}2)", "'(1 2)"),
        ("`(a ,(add1 1) ,@'(3 4) ,.'(5) . ,(add1 5))", "'(a 2 3 4 5 . 6)"),
        ("'`(a ,b ,@c)", "'(cons 'a (cons b (append c 'nil)))"),
        ("``(,,1)", "'(cons 1 'nil)"),
    ] {
        assert_eq!(report.evaluate(text).unwrap(), value, "{text}");
    }
}

#[test]
fn read_errors_have_a_place() {
    let errors = [
        "(dcl p (x))\n(dcl q (x)\n(dcl r (x))",
        "(dcl p (x)))",
        "(comment \"é)",
        "#| open",
        "(comment a:b)",
        "(comment #.(run))",
        "(comment #b12)",
        "(comment ,a)",
        "(comment `,@a)",
        "(comment `(a . ,@b))",
        "(comment (. a))",
        "(comment (a . b c))",
        "(comment (a . (. b)))",
        "(comment (a .))",
        "'",
        "(comment \"é\" ‘a)",
        "(comment “a”)",
        "(dcl\u{a0}p (x))",
        "(dcl \u{1b}p (x))",
    ]
    .map(|text| format!("{}\n", prover().replay_text(text).error().expect(text)));
    expect![[r#"
        <text>:2:1: this `(` is never closed
        <text>:1:12: this `)` closes nothing
        <text>:1:10: this string is never closed
        <text>:1:1: this `#|` comment is never closed by `|#`
        <text>:1:11: the character `:` is not allowed here
        <text>:1:10: this `#` syntax is not supported
        <text>:1:10: this is not a number in base 2
        <text>:1:10: a comma is allowed only inside a backquote
        <text>:1:11: `,@` must stand for elements of a list
        <text>:1:16: `,@` must stand for elements of a list
        <text>:1:11: a dot must follow an element of a list
        <text>:1:17: only one form may follow a dot
        <text>:1:16: a dot must follow an element of a list
        <text>:1:14: expected a form before this `)`
        <text>:1:1: the input ends inside this form
        <text>:1:14: the curly quote ‘ (U+2018) is not allowed here
        <text>:1:10: the curly double quote “ (U+201C) is not allowed here
        <text>:1:5: the no-break space (U+00A0) is not allowed here
        <text>:1:6: the control character U+001B is not allowed here
    "#]]
    .assert_eq(&errors.concat());
}

#[test]
fn an_unclosed_form_says_where_it_should_have_ended() {
    let project = Project::new(&[("a.ev", "(dcl p (x))\n(dcl q (x)\n\n(dcl r (x))\n")]);
    project.nqrs(&["run", "a.ev"]).exits(2).says("a.ev:2:1").says("missing before line 4");
}

#[test]
fn encodings_and_line_ends_do_not_matter() {
    let clean = "; café\n(dcl p (x))\n\n(defn one ()\n  1)\n(defn two () (three))\n";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{clean}");
    let saved: [Vec<u8>; 12] = [
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked.replace('\n', "\r\n"), u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        clean.chars().map(|c| u8::try_from(c).unwrap()).collect(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.replace("\n\n", "\n\u{c}\n").into(),
        clean.to_uppercase().into(),
        clean.trim_end().into(),
        format!("{clean}\u{1a}").into(),
    ];
    let project = Project::new(&[]);
    let results = |bytes: &[u8]| {
        project.write("mes preuves/été.ev", bytes);
        let report = prover().replay_file(project.path("mes preuves/été.ev"));
        let events = report.events().map(|e| (e.line(), e.name().map(str::to_owned), e.message()));
        (events.collect::<Vec<_>>(), report.error())
    };
    let expected = results(clean.as_bytes());
    assert_eq!(expected.0.iter().map(|event| event.0).collect::<Vec<_>>(), [2, 4, 6]);
    for (index, bytes) in saved.iter().enumerate() {
        assert_eq!(results(bytes), expected, "variant {index}");
    }
}

#[test]
fn a_curly_quote_in_a_windows_code_page_is_named() {
    let project = Project::new(&[]);
    project.write("a.ev", b"(defn a () \x92x)");
    project.nqrs(&["run", "a.ev"]).exits(2).says("curly quote ’ (U+2019)").says("a.ev:1:12");
}

#[test]
fn nesting_and_numerals_work_up_to_their_limits_and_are_refused_beyond() {
    let nested = |depth: usize| format!("'{}a{}", "(".repeat(depth - 1), ")".repeat(depth - 1));
    let report = accepted("");
    assert!(report.evaluate(&nested(100_000)).unwrap() == nested(100_000));
    assert!(report.evaluate(&nested(100_001)).unwrap_err().message().contains("limit of 100000"));
    assert!(report.evaluate(&"9".repeat(100_000)).unwrap() == "9".repeat(100_000));
    assert!(report.evaluate(&"9".repeat(100_001)).unwrap_err().message().contains("100000 digits"));
}

#[test]
fn a_file_over_the_size_limit_is_refused() {
    let project = Project::new(&[]);
    std::fs::File::create(project.path("big.ev")).unwrap().set_len((64 << 20) + 1).unwrap();
    project.nqrs(&["run", "big.ev"]).exits(2).says("limit of 64 MiB");
}

#[test]
fn nested_backquotes_are_refused_before_they_explode() {
    let error = accepted("").evaluate(&format!("{}a", "`".repeat(80))).unwrap_err();
    assert!(error.message().contains("nested backquotes"), "{error}");
}

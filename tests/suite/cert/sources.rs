//! `--against`, and files that are no certificates.

use super::{certify, check_against_source, checker};
use crate::support::Project;

const MAIN: &str =
    "(include \"double\")\n(prove-lemma four () (equal (double #x2) (car `(,4 . 0))))\n";
const DOUBLE: &str = "(defn double (x) (plus x x))";

fn project() -> Project {
    let project = Project::new(&[("main.ev", MAIN), ("double.ev", DOUBLE)]);
    certify(&project, &[]);
    project
}

#[test]
fn layout_case_comments_and_encoding_do_not_matter() {
    let project = project();
    let saved = format!(
        "\u{feff}; é\r\n#| #| nested |# |#\r{}",
        MAIN.to_uppercase().replace("\"DOUBLE\"", "\"double\"")
    );
    project.write("main.ev", &saved);
    check_against_source(&project).exits(0);
    project.write("main.ev", saved.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    check_against_source(&project).exits(0);
    let wide = saved.chars().flat_map(|c| u32::from(c).to_be_bytes());
    project.write("main.ev", wide.collect::<Vec<u8>>());
    check_against_source(&project).exits(0);
}

#[test]
fn a_source_that_cannot_be_read_gets_a_reason() {
    let project = project();
    project.write("main.ev", MAIN.replace("(double ", "(double\u{a0}"));
    check_against_source(&project).exits(2).says("main.ev: line 2").says("U+00A0");
    project.write("main.ev", vec![b' '; 65 << 20]);
    check_against_source(&project).exits(2).says("64 MiB");
}

#[test]
fn any_other_change_of_the_source_does() {
    let project = project();
    for (changed, form) in [
        (MAIN.replace("#x2", "3"), "form 2"),
        (format!("{MAIN}(prove-lemma more () f)"), "form 3"),
        ("(include \"double\")".to_owned(), "form 2"),
    ] {
        project.write("main.ev", changed);
        check_against_source(&project).exits(1).says(form);
    }
    checker(&project, &["main.cert"]).exits(0).says("theorem four");
}

#[test]
fn libraries_are_compared_too() {
    let project = project();
    project.write("double.ev", "(defn double (x) (times x x))");
    check_against_source(&project).exits(1).says("double.ev: form 1");
    std::fs::remove_file(project.path("double.ev")).unwrap();
    check_against_source(&project).exits(2).says("a library is missing");
    project.write("elsewhere/double.ev", DOUBLE);
    checker(&project, &["--against", "main.ev", "-L", "elsewhere", "main.cert"]).exits(0);
}

#[test]
fn a_file_that_the_source_does_not_include_is_refused() {
    let project = Project::new(&[
        ("main.ev", "(dcl g (x))"),
        (
            "main.cert",
            "nqrs-certificate 1 nqthm\nfile other.ev\nfile main.ev\nevent (dcl g (x))\nadmit\nend\n",
        ),
    ]);
    check_against_source(&project).exits(1).says("never included");
}

#[test]
fn what_is_no_certificate_is_unreadable() {
    let project = project();
    let certificate = project.read("main.cert");
    let deep = format!("nqrs-certificate 1 nqthm\nfile main.ev\nevent {}", "(".repeat(300_000));
    let others = [
        String::new(),
        MAIN.to_owned(),
        certificate.replacen("nqrs-certificate 1", "nqrs-certificate 2", 1),
        certificate.replace("\nend\n", "\n"),
        certificate.replacen("\nqed\n", "\nqed now\n", 1),
        deep,
        format!("nqrs-certificate 1 nqthm\nfile main.ev\nevent {}a", "`".repeat(80)),
    ];
    for text in others {
        project.write("main.cert", text);
        checker(&project, &["main.cert"]).exits(2).says("unreadable: ");
    }
    checker(&project, &["absent.cert"]).exits(2).says("absent.cert");
}

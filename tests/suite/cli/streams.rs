//! Standard input as people save it, and the files that commands write.

use pretty_assertions::assert_eq;

use crate::support::{Project, repository};

#[test]
fn piped_lines_are_decoded_as_a_file_is() {
    let text = "; café\n(plus 1 2)\n\n(plus 3 4)\n";
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let savings: [Vec<u8>; 5] = [
        text.replace('\n', "\r").into(),
        text.chars().map(|c| c as u8).collect(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
    ];
    for (saved, command) in savings.iter().flat_map(|saved| [(saved, "eval"), (saved, "repl")]) {
        assert_eq!(Project::new(&[]).nqrs_with_input(&[command], saved).exits(0).stdout, "3\n7\n");
    }
}

#[test]
fn the_repl_joins_piped_lines_and_reports_an_unclosed_form() {
    let output = Project::new(&[]).nqrs_with_input(&["repl"], "(plus 1\n 2)\n(defn oops (x)\n");
    assert!(output.says("this `(` is never closed").stdout.starts_with("3\n"));
}

#[test]
fn no_output_replaces_a_file_of_proofs() {
    let events = "(defn d (x) x)";
    let project = Project::new(&[("a.ev", events), ("b.ev", events), ("c.lisp", events)]);
    project.nqrs(&["doc", "a.ev", "-o", "b.ev"]).exits(2);
    project.nqrs(&["doc", "c.lisp", "-o", "./c.lisp"]).exits(2);
    project.nqrs(&["run", "--junit", "./c.lisp", "c.lisp"]).exits(2);
    project.nqrs(&["run", "--certificate", "./c.lisp", "c.lisp"]).exits(2);
    assert_eq!([project.read("b.ev"), project.read("c.lisp")], [events; 2]);
}

#[test]
fn an_older_report_is_replaced_and_nothing_is_left_beside_it() {
    let project = Project::new(&[("a.ev", "(defn d (x) x)"), ("out/r.xml", "old")]);
    project.nqrs(&["run", "--junit", "out/r.xml", "a.ev"]).exits(0);
    assert!(project.read("out/r.xml").starts_with("<?xml"));
    assert_eq!(std::fs::read_dir(project.path("out")).unwrap().count(), 1);
}

#[test]
fn a_program_is_typeset_and_saved_as_its_events() {
    let (project, program) = (Project::new(&[]), repository("events/simp/division.simp"));
    let program = program.to_str().unwrap();
    let page = project.nqrs(&["doc", program, "-o", "-"]).exits(0).says("Theorem.").stdout;
    assert!(!page.contains("Not reached"), "{page}");
    project.nqrs_with_input(&["repl", program], ":save saved.ev\n").exits(0);
    project.nqrs(&["run", "saved.ev"]).exits(0).says("prove-lemma");
}

#[test]
fn json_escapes_what_a_terminal_would_obey() {
    let project = Project::new(&[("a.ev", "(include \"\u{9b}\u{202e}\")")]);
    let output = project.json(&["run", "a.ev"]);
    assert!(output.stdout.is_ascii(), "{}", output.stdout);
    assert_eq!(output.events()[0]["name"], "\u{9b}\u{202e}");
}

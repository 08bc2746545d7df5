//! The scripts in `events/`, and more programs for their machine.

use std::fs;

use nqrs::{Engine, Report, Status};
use pretty_assertions::assert_eq;

use crate::support::{Project, assert_accepted, prover, repository};

fn replay(path: &str) -> Report {
    let prover = prover().engine(Engine::Egraph).library_dir(repository("events"));
    assert_accepted(prover.replay_file(repository(path)))
}

#[test]
fn by_default_the_e_graph_proves_every_lemma_about_the_multiplier() {
    let report = assert_accepted(prover().replay_file(repository("events/times.ev")));
    let lemmas = report.events().filter(|event| event.command() == "prove-lemma");
    let engines: Vec<_> = lemmas.map(|lemma| lemma.engine()).collect();
    assert_eq!(engines, [Some(Engine::Egraph); 8]);
    assert_eq!(report.axioms(), Vec::<&str>::new());
}

#[test]
fn the_multiplier_runs() {
    let run = "(mem (sm (st '(main . 0) nil '(6 7 0) f (list '(main (call times)) (times-program)))
                        (times-clock 6)))";
    assert_eq!(replay("events/times.ev").evaluate(run).ok().as_deref(), Some("'(0 7 42)"));
}

#[test]
fn the_proof_of_the_caller_rests_on_the_theorem_about_the_multiplier() {
    let uses = replay("events/exp.ev").event("exp-correct-lemma").unwrap().uses();
    assert!(uses.contains(&"times-correct".to_owned()), "{uses:?}");
}

#[test]
fn the_e_graph_alone_proves_the_whole_small_machine() {
    let report = replay("events/small-machine.ev");
    for name in ["standard-correctness-implies-termination", "infinite-loop"] {
        assert_eq!(report.event(name).unwrap().status(), Status::Accepted);
    }
}

#[test]
fn other_programs_are_proved_in_the_same_style() {
    for program in ["sum", "max", "factorial"] {
        let report = replay(&format!("tests/suite/egraph/programs/{program}.ev"));
        let theorem = report.event(&format!("{program}-correct")).unwrap();
        assert_eq!(theorem.engine(), Some(Engine::Egraph));
    }
}

#[test]
fn a_broken_instruction_or_clock_fails_the_run_and_names_the_lemma() {
    let script = fs::read_to_string(repository("events/times.ev")).unwrap();
    for (good, broken, lemma) in [
        ("(movi 2 0)", "(movi 2 1)", "times-correct"),
        ("(jumpz 0 5)", "(jumpz 1 5)", "times-correct-lemma"),
        ("(jumpz 0 5)", "(jumpz 0 4)", "times-correct"),
        ("(add 2 1)      ;", "(add 2 0)      ;", "times-correct-lemma"),
        ("(subi 0 1)", "(subi 0 2)", "times-correct-lemma"),
        ("(jump 1)", "(jump 0)", "times-correct-lemma"),
        ("(ret)))        ;", "(jump 5)))        ;", "times-correct"),
        ("(plus 2 (times i 4) 2)", "(plus 2 (times i 4) 1)", "times-correct"),
        ("(plus 2 (times i 4) 2)", "(plus 2 (times i 3) 2)", "times-correct"),
    ] {
        assert_eq!(script.matches(good).count(), 1, "{good}");
        let project = Project::new(&[("times.ev", &script.replace(good, broken))]);
        let output = project.json(&["run", "times.ev"]).exits(1);
        let refused = output.events().into_iter().find(|event| event["status"] != "accepted");
        assert_eq!(refused.unwrap()["name"], lemma, "with {broken}");
    }
}

//! The REPL on a pseudo-terminal, driven as a user would.

use pretty_assertions::assert_eq;
use rexpect::session::{PtySession, spawn_command};

use crate::support::Project;

struct Terminal(PtySession);

impl Terminal {
    fn start(project: &Project, args: &[&str]) -> Terminal {
        let mut command = project.command(&[&["repl"], args].concat());
        command
            .env("TERM", "xterm")
            .env("NO_COLOR", "1")
            .env("XDG_STATE_HOME", project.path("state"));
        let mut terminal = Terminal(spawn_command(command, Some(60_000)).unwrap());
        terminal.expect("nqrs> ");
        terminal
    }

    fn press(&mut self, keys: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    fn expect(&mut self, text: &str) {
        self.0.exp_string(text).unwrap();
    }

    /// Types the keys and Enter, and waits for the reply and the next prompt.
    fn enter(&mut self, keys: &str, reply: &str) {
        self.press(&format!("{keys}\r"));
        self.expect(reply);
        self.expect("nqrs> ");
    }
}

#[test]
fn a_session_is_edited_queried_and_saved() {
    let project = Project::new(&[("start.ev", "; Doubling\n(defn double (n) (plus n n))")]);
    let mut terminal = Terminal::start(&project, &["start.ev"]);
    terminal.enter("(defn quadruple (n)\r(double (double n)))", "ok  defn quadruple");
    terminal.enter("(quadr\t 111)", "444");
    terminal.enter("\x1b[A", "444");
    terminal.enter("(equal (double x) x)", "Counterexample");
    terminal.enter(
        "(prove-lemma twice-twice (rewrite) (equal (quadruple n) (times 4 n)))",
        "ok  prove-lemma",
    );
    terminal.enter(":rules quadruple", "twice-twice (rewrite)");
    terminal.enter(":show double", "(plus n n)");
    terminal.enter(":undo", "Undid prove-lemma twice-twice");
    terminal.enter(":rules quadruple", "No rule");
    terminal.enter(":save start.ev", "exists");
    terminal.enter(":save saved.ev", "Saved");
    terminal.press("\x04");
    terminal.0.exp_eof().unwrap();
    assert_eq!(
        project.read("saved.ev"),
        "; Doubling\n(defn double (n) (plus n n))\n\n(defn quadruple (n)\n(double (double n)))\n"
    );
    project.nqrs(&["run", "saved.ev"]).exits(0);
    Terminal::start(&project, &[]).enter("\x1b[A", "saved.ev exists");
}

#[test]
fn control_c_stops_the_proof_and_keeps_the_session() {
    let project = Project::new(&[]);
    let mut terminal = Terminal::start(&project, &[]);
    terminal.press(&format!("{}\r", super::ENDLESS.replace('\n', " ")));
    terminal.expect("ok  defn spin");
    terminal.press("\x03");
    terminal.expect("Interrupted");
    terminal.expect("nqrs> ");
    terminal.enter("(spin 1 11)", "363");
}

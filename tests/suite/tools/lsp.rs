//! A client that speaks the protocol to a real server process.

use std::io::BufReader;
use std::process::{Child, ChildStdout, Stdio};

use lsp_server::{Message, Notification, Request};
use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::support::Project;

struct Client {
    project: Project,
    server: Child,
    replies: BufReader<ChildStdout>,
    version: i32,
}

impl Client {
    fn opening(text: &str) -> Client {
        let project = Project::new(&[(
            "my lib.ev",
            "\n(defn size (x) (if (listp x) (add1 (size (cdr x))) 0))",
        )]);
        let mut server =
            project.command(&["lsp"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let replies = BufReader::new(server.stdout.take().unwrap());
        let mut client = Client { project, server, replies, version: 0 };
        client.request("initialize", json!({ "capabilities": {} }));
        client.notify("initialized", json!({}));
        let document = json!({ "uri": client.uri("main.ev"), "version": 0, "text": text });
        client.notify("textDocument/didOpen", json!({ "textDocument": document }));
        client
    }

    fn uri(&self, name: &str) -> String {
        format!("file://{}", self.project.path(name).display())
    }

    fn send(&mut self, message: impl Into<Message>) {
        message.into().write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(Notification::new(method.to_owned(), params));
    }

    fn receive<T>(&mut self, wanted: impl Fn(Message) -> Option<T>) -> T {
        std::iter::repeat_with(|| Message::read(&mut self.replies).unwrap().unwrap())
            .find_map(wanted)
            .unwrap()
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        self.send(Request::new(1.into(), method.to_owned(), params));
        self.receive(|message| match message {
            Message::Response(response) => Some(response.response_result.unwrap()),
            _ => None,
        })
    }

    fn ask(&mut self, method: &str, line: u32, character: u32) -> Value {
        let (document, position) = (
            json!({ "uri": self.uri("main.ev") }),
            json!({ "line": line, "character": character }),
        );
        self.request(
            &format!("textDocument/{method}"),
            json!({ "textDocument": document, "position": position }),
        )
    }

    fn edit(&mut self, text: &str) {
        self.version += 1;
        let document = json!({ "uri": self.uri("main.ev"), "version": self.version });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [{ "text": text }] }),
        );
    }

    /// Waits until the latest version has this many diagnostics.
    fn diagnostics(&mut self, count: usize) -> Vec<Value> {
        let version = self.version;
        self.receive(|message| match message {
            Message::Notification(notice) if notice.params["version"] == version => {
                notice.params["diagnostics"].as_array().filter(|all| all.len() == count).cloned()
            }
            _ => None,
        })
    }

    fn shut_down(mut self) {
        self.request("shutdown", Value::Null);
        self.notify("exit", Value::Null);
        assert_eq!(self.server.wait().unwrap().code(), Some(0));
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}

#[test]
fn a_diagnostic_appears_and_goes_with_the_edits() {
    let mut client = Client::opening("#| 𝛌 |# (prove-lemma l () (equal (plus x 0) x))");
    let found = client.diagnostics(1);
    assert_eq!(found[0]["range"]["start"], json!({ "line": 0, "character": 22 }));
    assert!(found[0]["message"].as_str().unwrap().contains("l is false"), "{found:?}");
    client.edit("(prove-lemma l () (equal (plus x 0) (fix x))");
    assert_eq!(client.diagnostics(1)[0]["range"]["start"], json!({ "line": 0, "character": 0 }));
    client.edit("(prove-lemma l () (equal (plus x 0) (fix x)))");
    client.diagnostics(0);
    client.shut_down();
}

#[test]
fn an_edit_cancels_the_proof_in_hand() {
    let mut client = Client::opening(super::ENDLESS);
    client.diagnostics(0);
    client.edit("(prove-lemma l () (unknown x))");
    assert!(client.diagnostics(1)[0]["message"].as_str().unwrap().contains("unknown"));
    client.shut_down();
}

#[test]
fn names_lead_into_libraries() {
    let mut client = Client::opening(
        "(include \"my lib\")\n(defn twice (size) (plus (size size) (size '(size))))\n(prove-lemma l () (sizz x))",
    );
    client.diagnostics(1);
    // The replay may still be finishing when its first diagnostics arrive.
    let definition = std::iter::repeat_with(|| client.ask("definition", 1, 28))
        .find(|found| !found.is_null())
        .unwrap();
    assert_eq!(definition["uri"], client.uri("my%20lib.ev"));
    assert_eq!(definition["range"]["start"], json!({ "line": 1, "character": 6 }));
    assert!(
        client.ask("hover", 1, 28)["contents"]["value"]
            .as_str()
            .unwrap()
            .contains("(defn size (x)")
    );

    let column = |all: Value, pointer: &str| -> Vec<Value> {
        all.as_array().unwrap().iter().map(|item| item.pointer(pointer).unwrap().clone()).collect()
    };
    assert_eq!(column(client.ask("references", 1, 28), "/range/start/character"), [26, 38, 6, 36]);
    assert_eq!(column(client.ask("documentSymbol", 0, 0), "/name"), ["twice", "l"]);
    assert_eq!(column(client.ask("completion", 2, 22), "/label"), ["size"]);
    client.shut_down();
}

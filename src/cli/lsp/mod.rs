//! `nqrs lsp`. Requests are answered at once from the text, while one thread replays the
//! documents that have changed.

mod checker;
mod document;
mod navigate;

use crossbeam_channel::select;
use indexmap::{IndexMap, IndexSet};
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use self::checker::{Checker, News};
use self::document::Document;
use self::navigate::Navigator;
use super::options::Proving;
use super::output::{Exit, Fatal, Outcome};
use crate::prove::Interrupt;

/// Serve an editor by the Language Server Protocol, on standard input and output
#[derive(clap::Args)]
#[command(after_help = "\
Example, as the command in an editor's configuration:
  nqrs lsp -L lib --timeout 10")]
pub struct Args {
    /// Does nothing; some editors pass it
    #[arg(long, hide = true)]
    stdio: bool,
    #[command(flatten)]
    proving: Proving,
}

const FULL_TEXT: u8 = 1;

pub fn main(args: &Args) -> Outcome {
    let (connection, threads) = Connection::stdio();
    let capabilities = json!({
        "textDocumentSync": { "openClose": true, "change": FULL_TEXT, "save": true },
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "documentSymbolProvider": true,
        "completionProvider": { "triggerCharacters": ["("] },
    });
    connection.initialize(capabilities).map_err(Fatal::new)?;
    let checker = Checker::start(args.proving.settings());
    let server = Server {
        connection,
        checker,
        navigator: Navigator::default(),
        documents: IndexMap::new(),
        stale: IndexSet::new(),
        running: None,
    };
    let exit = server.serve()?;
    if exit == Exit::Accepted {
        threads.join().map_err(Fatal::new)?;
    }
    Ok(exit)
}

struct Server {
    connection: Connection,
    checker: Checker,
    navigator: Navigator,
    /// By URI.
    documents: IndexMap<String, Document>,
    /// The documents that wait to be replayed.
    stale: IndexSet<String>,
    running: Option<(String, Interrupt)>,
}

impl Server {
    /// The protocol asks for exit code 1 if the client leaves without a `shutdown`.
    fn serve(mut self) -> Outcome {
        loop {
            select! {
                recv(self.connection.receiver) -> message => match message {
                    Ok(Message::Request(request)) if self.connection.handle_shutdown(&request).map_err(Fatal::new)? => return Ok(Exit::Accepted),
                    Ok(Message::Request(request)) => self.answer(request),
                    Ok(Message::Notification(notice)) => self.take_notice(&notice),
                    Ok(Message::Response(_)) => {}
                    Err(_) => return Ok(Exit::NotAccepted),
                },
                recv(self.checker.news) -> news => self.take_news(news.map_err(Fatal::new)?),
            }
            if self.running.is_none()
                && let Some(uri) = self.stale.pop()
                && let Some(document) = self.documents.get(&uri)
            {
                self.running = Some((uri, self.checker.check(document)));
            }
        }
    }

    fn send(&self, message: impl Into<Message>) {
        // If the client has gone, the next receive ends the server.
        let _ = self.connection.sender.send(message.into());
    }

    fn publish(&self, uri: &str, diagnostics: &[Value]) {
        let version = self.documents.get(uri).map(|document| document.version);
        let params = json!({ "uri": uri, "version": version, "diagnostics": diagnostics });
        self.send(Notification::new("textDocument/publishDiagnostics".to_owned(), params));
    }

    fn invalidate(&mut self, uri: &str) {
        self.running
            .iter()
            .filter(|running| running.0 == uri)
            .for_each(|running| running.1.raise());
        self.stale.insert(uri.to_owned());
    }

    fn take_notice(&mut self, notice: &Notification) {
        let subject = &notice.params["textDocument"];
        let Some(uri) = subject["uri"].as_str() else { return };
        let changed = notice.params["contentChanges"].as_array().and_then(|changes| changes.last());
        match (&*notice.method, changed.unwrap_or(subject)["text"].as_str()) {
            ("textDocument/didOpen" | "textDocument/didChange", Some(text)) => {
                let report = self.documents.get(uri).and_then(|old| old.report.clone());
                let document = Document::new(uri, subject["version"].as_i64().unwrap_or(0), text);
                self.documents.insert(uri.to_owned(), Document { report, ..document });
                self.invalidate(uri);
            }
            // The file may be a library of the others.
            ("textDocument/didSave", _) => {
                let others: Vec<String> =
                    self.documents.keys().filter(|other| *other != uri).cloned().collect();
                others.iter().for_each(|other| self.invalidate(other));
            }
            ("textDocument/didClose", _) => {
                self.documents.shift_remove(uri);
                self.invalidate(uri);
                self.publish(uri, &[]);
            }
            _ => {}
        }
    }

    fn take_news(&mut self, News { diagnostics, report }: News) {
        let Some((uri, interrupt)) = self.running.clone() else { return };
        if !interrupt.is_raised() {
            self.publish(&uri, &diagnostics);
        }
        if report.is_some() {
            self.running = None;
            if let Some(document) = self.documents.get_mut(&uri).filter(|_| !interrupt.is_raised())
            {
                document.report = report;
            }
        }
    }

    fn answer(&mut self, Request { id, method, params }: Request) {
        let document =
            params["textDocument"]["uri"].as_str().and_then(|uri| self.documents.get(uri));
        let at = document.map(|document| (document, document.offset(&params["position"])));
        let result = match &*method {
            "textDocument/hover" => {
                at.and_then(|(document, offset)| navigate::hover(document, offset))
            }
            "textDocument/definition" => {
                at.and_then(|(document, offset)| self.navigator.definition(document, offset))
            }
            "textDocument/references" => {
                let with_declaration = params["context"]["includeDeclaration"] != false;
                at.and_then(|(document, offset)| {
                    navigate::references(
                        document,
                        offset,
                        self.documents.values(),
                        with_declaration,
                    )
                })
            }
            "textDocument/documentSymbol" => document.map(navigate::symbols),
            "textDocument/completion" => {
                at.map(|(document, offset)| navigate::completions(document, offset))
            }
            _ => {
                return self.send(Response::new_err(
                    id,
                    ErrorCode::MethodNotFound as i32,
                    format!("{method} is not supported"),
                ));
            }
        };
        self.send(Response::new_ok(id, result));
    }
}

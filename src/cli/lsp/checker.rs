//! The thread that replays documents and turns the results into diagnostics.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender, unbounded};
use serde_json::{Value, json};

use super::document::{Document, path_of, range};
use crate::prove::Interrupt;
use crate::replay::{
    EventReport, FileError, FileReport, Input, Observer, OnFailure, Progress, Replayer, Settings,
};
use crate::report::{self, failure, outline};
use crate::syntax::{Source, Span};

const ERROR: u8 = 1;
const WARNING: u8 = 2;
/// A replay that ends sooner replaces the old diagnostics in one step, without flicker.
const PATIENCE: Duration = Duration::from_millis(300);
const STACK_BYTES: usize = 64 << 20;

pub(super) struct News {
    /// All of them so far.
    pub diagnostics: Vec<Value>,
    /// Present when the replay is over.
    pub report: Option<Arc<FileReport>>,
}

pub(super) struct Checker {
    jobs: Sender<(Input, Interrupt)>,
    pub news: Receiver<News>,
}

impl Checker {
    pub fn start(settings: Settings) -> Checker {
        let ((jobs, queue), (outbox, news)) = (unbounded::<(Input, Interrupt)>(), unbounded());
        let work = move || {
            let mut replayer =
                Replayer::new(Settings { on_failure: OnFailure::FinishFile, ..settings });
            for (input, interrupt) in queue {
                let mut reporter = Reporter {
                    outbox: &outbox,
                    diagnostics: Vec::new(),
                    told: None,
                    start: Instant::now(),
                };
                let report =
                    replayer.replay(vec![input], &interrupt, &mut reporter).files[0].clone();
                reporter.diagnostics.extend(of_file(&report));
                reporter.tell(Some(report));
            }
        };
        // If the thread cannot start, the closed channel of news ends the server.
        let _ = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work);
        Checker { jobs, news }
    }

    /// Starts a replay, and gives the means to cancel it.
    pub fn check(&self, document: &Document) -> Interrupt {
        let (text, interrupt) = (Input::text(document.source.clone()), Interrupt::default());
        let input = path_of(&document.uri).into_iter().fold(text, Input::at);
        let _ = self.jobs.send((input, interrupt.clone()));
        interrupt
    }
}

struct Reporter<'a> {
    outbox: &'a Sender<News>,
    diagnostics: Vec<Value>,
    /// How many diagnostics the client has been told of.
    told: Option<usize>,
    start: Instant,
}

impl Reporter<'_> {
    fn tell(&mut self, report: Option<Arc<FileReport>>) {
        self.told = Some(self.diagnostics.len());
        let _ = self.outbox.send(News { diagnostics: self.diagnostics.clone(), report });
    }
}

impl Observer for Reporter<'_> {
    fn event(&mut self, event: &EventReport) {
        self.diagnostics.extend(of_event(event));
    }

    fn waiting(&mut self, _: &Progress) {
        if self.start.elapsed() > PATIENCE && self.told != Some(self.diagnostics.len()) {
            self.tell(None);
        }
    }
}

fn diagnostic(source: &Source, span: Span, severity: u8, message: &str) -> Value {
    json!({ "range": range(source, span), "severity": severity, "source": "nqrs", "message": message })
}

fn of_file(report: &FileReport) -> Option<Value> {
    let (span, help) = match report.error.as_ref()? {
        FileError::Syntax(error) => (error.span, error.help.as_ref()),
        _ => (Span::default(), None),
    };
    let message = report.error.as_ref()?.to_string()
        + &help.map(|help| format!("; {help}")).unwrap_or_default();
    Some(diagnostic(&report.source, span, ERROR, &message))
}

fn of_event(event: &EventReport) -> Option<Value> {
    let (source, name) = (&*event.source, || name_span(event));
    let Some(fault) = report::diagnostic(event) else {
        let doubt = format!(
            "proved only if {} is true",
            event.rests_on.filter(|_| event.proof().is_some())?
        );
        return Some(diagnostic(source, name(), WARNING, &doubt));
    };
    let message = format!(
        "{}\n{}",
        report::message(event)?,
        anstream::adapter::strip_str(&failure::details(event))
    );
    Some(diagnostic(
        source,
        if fault.span == event.span { name() } else { fault.span },
        ERROR,
        message.trim_end(),
    ))
}

/// The event's name, so that a whole form is not underlined.
fn name_span(event: &EventReport) -> Span {
    let name = |form| Some(outline::introduced(&form).first()?.0.span);
    outline::written_form(event).and_then(name).unwrap_or(event.span)
}

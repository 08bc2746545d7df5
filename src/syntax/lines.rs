//! A stream as lines, decoded as a file would be.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};

use super::decode::wide_decoder;
use super::{MAX_FILE_BYTES, Source};

/// Gives each line as soon as it has come, so that another program can wait for the answer. Only
/// a stream in a wide encoding is read to its end first.
pub struct Lines<R> {
    stream: R,
    ready: VecDeque<String>,
    is_at_start: bool,
}

impl<R: BufRead> Lines<R> {
    pub fn of(stream: R) -> Lines<R> {
        Lines { stream, ready: VecDeque::new(), is_at_start: true }
    }

    fn refill(&mut self) -> io::Result<()> {
        let source = if std::mem::take(&mut self.is_at_start)
            && wide_decoder(self.stream.fill_buf()?).is_some()
        {
            Source::from_reader("", &mut self.stream)?
        } else {
            let mut line = Vec::new();
            (&mut self.stream).take(MAX_FILE_BYTES as u64 + 1).read_until(b'\n', &mut line)?;
            Source::from_reader("", &line[..])?
        };
        self.ready.extend(source.text().lines().map(String::from));
        Ok(())
    }
}

impl<R: BufRead> Iterator for Lines<R> {
    type Item = io::Result<String>;

    fn next(&mut self) -> Option<io::Result<String>> {
        if self.ready.is_empty()
            && let Err(error) = self.refill()
        {
            return Some(Err(error));
        }
        self.ready.pop_front().map(Ok)
    }
}

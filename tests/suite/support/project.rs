//! A scratch folder in which to run the binaries, with a cache of its own.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use serde_json::Value;
use tempfile::TempDir;

/// A path inside this repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub struct Project(TempDir);

impl Project {
    pub fn new(files: &[(&str, &str)]) -> Project {
        let project = Project(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| project.write(name, text));
        project
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `nqrs` with these arguments, to be run in the folder.
    pub fn command(&self, args: &[&str]) -> Command {
        self.command_of(env!("CARGO_BIN_EXE_nqrs"), args)
    }

    pub fn command_of(&self, program: &str, args: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(args).current_dir(self.0.path()).env("NQRS_CACHE_DIR", self.path(".cache"));
        command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command
    }

    pub fn nqrs(&self, args: &[&str]) -> Output {
        Output::of(self.command(args), "")
    }

    pub fn nqrs_with_input(&self, args: &[&str], input: impl AsRef<[u8]>) -> Output {
        Output::of(self.command(args), input)
    }

    /// As `nqrs`, with `--format json`.
    pub fn json(&self, args: &[&str]) -> Output {
        self.nqrs(&[args, &["--format", "json"]].concat())
    }
}

pub struct Output {
    /// -1 if a signal ended the process.
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Output {
    pub fn of(command: Command, input: impl AsRef<[u8]>) -> Output {
        let mut command = assert_cmd::Command::from_std(command);
        let output =
            command.write_stdin(input.as_ref()).timeout(Duration::from_secs(600)).output().unwrap();
        Output {
            code: output.status.code().unwrap_or(-1),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Output {
        assert_eq!(self.code, code, "{}{}", self.stdout, self.stderr);
        self
    }

    /// Asserts that `text` is on one of the two streams.
    #[track_caller]
    pub fn says(self, text: &str) -> Output {
        let all = format!("{}{}", self.stdout, self.stderr);
        assert!(all.contains(text), "expected {text:?} in:\n{all}");
        self
    }

    /// Every line of standard output, as JSON.
    #[track_caller]
    pub fn lines(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
    }

    #[track_caller]
    pub fn events(&self) -> Vec<Value> {
        self.lines().into_iter().filter(|line| line["type"] == "event").collect()
    }

    #[track_caller]
    pub fn event(&self, name: &str) -> Value {
        self.events().into_iter().rfind(|event| event["name"] == name).expect(&self.stdout)
    }

    #[track_caller]
    pub fn summary(&self) -> Value {
        self.lines().pop().filter(|line| line["type"] == "summary").expect(&self.stdout)
    }
}

//! Runs a program once, without a shell, for a limited time, and keeps the end of what it prints.

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use super::cleanup;
use super::tail::Tail;

/// The bytes that are kept of standard output, which may hold the result, and of standard error.
const MOST_OUTPUT: usize = 8 << 20;
const MOST_ERRORS: usize = 64 << 10;

/// How long to wait for the rest of the output, if a process that has left the solver's group holds the pipe open.
const LAST_OUTPUT: Duration = Duration::from_secs(2);

/// A program with its arguments, and the folder to run it in.
pub(super) struct Invocation<'a> {
    /// The program, and then its arguments.
    pub words: Vec<OsString>,
    pub folder: &'a Path,
    /// Variables beyond those that we were given.
    pub environment: Vec<(&'static str, OsString)>,
}

/// How a program ended.
pub(super) struct Finished {
    /// `None` if it ran out of time.
    pub status: Option<ExitStatus>,
    pub output: String,
    pub errors: String,
}

impl Invocation<'_> {
    /// Runs the program. Lines of its output with one of the `wanted` words are kept, however early they come.
    pub(super) fn run(&self, timeout: Duration, wanted: &[String]) -> io::Result<Finished> {
        let mut command = Command::new(self.program());
        command.args(&self.words[1..]).current_dir(self.folder).envs(self.environment.iter().cloned());
        // Some programs believe this variable rather than ask for their folder.
        command.env("PWD", self.folder);
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let (mut child, family) = cleanup::spawn(&mut command)?;
        let output = Reader::start(child.stdout.take(), Tail::new(MOST_OUTPUT, wanted))?;
        let errors = Reader::start(child.stderr.take(), Tail::new(MOST_ERRORS, &[]))?;
        let (sender, exit) = mpsc::channel();
        thread::Builder::new().spawn(move || sender.send(child.wait()))?;
        let status = exit.recv_timeout(timeout).ok().transpose()?;
        if status.is_none() {
            family.end();
        }
        drop(family);
        let deadline = Instant::now() + LAST_OUTPUT;
        Ok(Finished { status, output: output.text(deadline), errors: errors.text(deadline) })
    }

    /// Systems differ on where a relative path to a program starts, so it is made to start in the folder.
    fn program(&self) -> OsString {
        let program = Path::new(&self.words[0]);
        if program.components().count() > 1 { self.folder.join(program).into() } else { program.into() }
    }

    /// The line that does the same in a POSIX shell.
    pub(super) fn for_shell(&self) -> String {
        let quoted = |word: &std::ffi::OsStr| {
            let text = word.to_string_lossy();
            shlex::try_quote(&text).map_or_else(|_| text.to_string(), String::from)
        };
        let variables = self.environment.iter().map(|(name, value)| format!("{name}={}", quoted(value)));
        let words: Vec<String> = variables.chain(self.words.iter().map(|word| quoted(word))).collect();
        format!("cd {} && {}", quoted(self.folder.as_os_str()), words.join(" "))
    }
}

/// A thread that empties a pipe, so that the program never waits for us.
struct Reader {
    tail: Arc<Mutex<Tail>>,
    /// Closes when the pipe does.
    closed: mpsc::Receiver<()>,
}

impl Reader {
    fn start(pipe: Option<impl Read + Send + 'static>, tail: Tail) -> io::Result<Self> {
        let mut pipe = pipe.ok_or(io::ErrorKind::BrokenPipe)?;
        let (open, closed) = mpsc::channel();
        let tail = Arc::new(Mutex::new(tail));
        let shared = Arc::downgrade(&tail);
        thread::Builder::new().spawn(move || {
            let _open = open;
            let mut buffer = vec![0; 64 << 10];
            loop {
                match (pipe.read(&mut buffer), shared.upgrade()) {
                    (Ok(count @ 1..), Some(tail)) => {
                        tail.lock().unwrap_or_else(PoisonError::into_inner).push(&buffer[..count]);
                    }
                    (Err(cause), _) if cause.kind() == io::ErrorKind::Interrupted => {}
                    _ => return,
                }
            }
        })?;
        Ok(Self { tail, closed })
    }

    /// What was read, once the pipe has closed or the deadline has passed.
    fn text(self, deadline: Instant) -> String {
        let _ = self.closed.recv_timeout(deadline.saturating_duration_since(Instant::now()));
        self.tail.lock().unwrap_or_else(PoisonError::into_inner).text()
    }
}

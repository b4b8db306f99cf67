//! Typst in a process of its own. It has no limits and cannot be interrupted, so a template that asks for endless
//! memory or time can be stopped only by ending that process.

use std::io::{self, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::compile::compile;
use super::order::{Blob, Fetch, FileName, Order, Outcome, Unreadable};
use crate::sync::held;

/// The first argument of a process that runs [`serve`].
pub const COMMAND: &str = "typst-worker";
/// The exit status of a worker that has passed its limit on memory.
const OUT_OF_MEMORY: i32 = 3;
/// Memory is filled at a few gigabytes a second at most.
const MEMORY_CHECKS: Duration = Duration::from_millis(20);
/// The mebibytes that an allocator may reserve for a thread and never use.
const RESERVED_BY_THREAD: u64 = 128;

/// What one document or figure may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub mebibytes: u64,
    pub seconds: u64,
}

/// Why a worker gave no outcome.
pub enum Stop {
    Memory,
    Time,
    /// With the last that it said.
    Crash(String),
}

#[derive(Serialize, Deserialize)]
enum ToWorker {
    Order(Order),
    File(Result<Blob, Unreadable>),
}

#[derive(Serialize, Deserialize)]
enum FromWorker {
    /// With the program's digest, since the file may have been replaced while `watch` ran.
    Ready(String),
    Fetch(FileName),
    /// With the mebibytes that it now holds.
    Done(Box<Outcome>, u64),
}

pub struct Worker {
    child: Child,
    input: ChildStdin,
    output: Receiver<FromWorker>,
    limits: Limits,
    mebibytes: u64,
}

impl Worker {
    /// None if this system will not start one.
    pub fn start(limits: Limits, threads: usize) -> Option<Self> {
        let mut command = Command::new(if cfg!(target_os = "linux") {
            "/proc/self/exe".into()
        } else {
            std::env::current_exe().ok()?
        });
        command.args([COMMAND, &limits.mebibytes.to_string(), &threads.min(1024).to_string()]);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().ok()?;
        let (input, output) = (child.stdin.take()?, listen(child.stdout.take()?, || ()).ok()?);
        let worker = Self { child, input, output, limits, mebibytes: 0 };
        matches!(worker.output.recv(), Ok(FromWorker::Ready(program)) if program == env!("NULLCLINE_WHOLE"))
            .then_some(worker)
    }

    /// Whether what it remembers leaves room for another order under these limits.
    pub fn suits(&mut self, limits: Limits) -> bool {
        self.limits == limits && self.mebibytes < limits.mebibytes / 2 && matches!(self.child.try_wait(), Ok(None))
    }

    /// Gives up at the limit on time, or once it has asked for no file for as long as `patience`.
    pub fn run(&mut self, order: &Order, fetch: &Fetch, patience: Duration) -> Result<Outcome, Stop> {
        let (began, mut reply) = (Instant::now(), ToWorker::Order(order.clone()));
        loop {
            // A worker that has gone is noticed below.
            let _ = send(&mut self.input, &reply);
            let left = Duration::from_secs(self.limits.seconds).saturating_sub(began.elapsed());
            match self.output.recv_timeout(left.min(patience)) {
                Ok(FromWorker::Fetch(name)) => reply = ToWorker::File(fetch(&name)),
                Ok(FromWorker::Done(outcome, mebibytes)) => {
                    self.mebibytes = mebibytes;
                    return Ok(*outcome);
                }
                Err(RecvTimeoutError::Timeout) => return Err(Stop::Time),
                Ok(FromWorker::Ready(_)) | Err(RecvTimeoutError::Disconnected) => return Err(self.cause_of_death()),
            }
        }
    }

    fn cause_of_death(&mut self) -> Stop {
        let mut said = String::new();
        let _ = self.child.stderr.take().map(|mut errors| errors.read_to_string(&mut said));
        let code = self.child.wait().ok().and_then(|status| status.code());
        // The system kills without a word, and Rust gives up in these words.
        let was_refused = (code.is_none() && said.is_empty())
            || ["memory allocation", "capacity overflow"].iter().any(|it| said.contains(it));
        if code == Some(OUT_OF_MEMORY) || was_refused { Stop::Memory } else { Stop::Crash(said) }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// The worker's whole life. It ends with its parent, however that ends, since its input is closed then.
pub fn serve(limit: u64) -> io::Result<()> {
    let input = Mutex::new(listen(io::stdin(), || std::process::exit(0))?);
    send(&mut io::stdout(), &FromWorker::Ready(env!("NULLCLINE_WHOLE").into()))?;
    let fetch = |name: &FileName| {
        let input = held(&input);
        match send(&mut io::stdout(), &FromWorker::Fetch(name.clone())).map(|()| input.recv()) {
            Ok(Ok(ToWorker::File(file))) => file,
            _ => Err(Unreadable::Other("the build has ended".into())),
        }
    };
    loop {
        let Ok(ToWorker::Order(order)) = held(&input).recv() else { return Ok(()) };
        let (working, done) = channel::<()>();
        // What is reserved tells of one vast request long before it is filled. A growing list reserves twice its size.
        let most_reserved = (memory()[1] + RESERVED_BY_THREAD * (rayon::current_num_threads() as u64 + 2))
            .saturating_add(limit.saturating_mul(2));
        std::thread::Builder::new().spawn(move || {
            while done.recv_timeout(MEMORY_CHECKS) == Err(RecvTimeoutError::Timeout) {
                let [used, reserved] = memory();
                if used > limit || reserved > most_reserved {
                    std::process::exit(OUT_OF_MEMORY);
                }
            }
        })?;
        let outcome = compile(order, &fetch);
        drop(working);
        send(&mut io::stdout(), &FromWorker::Done(Box::new(outcome), memory()[0]))?;
    }
}

/// The mebibytes that this process uses, and those that it has reserved.
fn memory() -> [u64; 2] {
    memory_stats::memory_stats()
        .map_or([0; 2], |stats| [stats.physical_mem, stats.virtual_mem].map(|bytes| bytes as u64 >> 20))
}

fn send(pipe: &mut impl Write, message: &impl Serialize) -> io::Result<()> {
    let mut bytes = Vec::new();
    ciborium::into_writer(message, &mut bytes).map_err(io::Error::other)?;
    pipe.write_all(&bytes).and_then(|()| pipe.flush())
}

/// The messages that come through a pipe, read on a thread that calls `closed` after the last.
fn listen<T: DeserializeOwned + Send + 'static>(
    pipe: impl Read + Send + 'static,
    closed: fn(),
) -> io::Result<Receiver<T>> {
    let (sender, receiver) = channel();
    std::thread::Builder::new().spawn(move || {
        let mut pipe = BufReader::with_capacity(1 << 16, pipe);
        while ciborium::from_reader(&mut pipe).is_ok_and(|message| sender.send(message).is_ok()) {}
        closed();
    })?;
    Ok(receiver)
}

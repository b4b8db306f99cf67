//! Runs the binary in a scratch folder, and measures it from outside.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

const RUNS: usize = 3;
/// The unit of times in /proc.
const TICK: Duration = Duration::from_millis(10);

pub struct Bench {
    folder: tempfile::TempDir,
    program: PathBuf,
}

struct Measure {
    wall: Duration,
    processor: Option<Duration>,
    kibibytes: Option<u64>,
}

impl Bench {
    pub fn new() -> Self {
        Self::of(env!("CARGO_BIN_EXE_nullcline").into())
    }

    pub fn of(program: PathBuf) -> Self {
        Self { folder: tempfile::tempdir().unwrap(), program }
    }

    pub fn path(&self, path: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join(path)
    }

    pub fn write(&self, path: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(&path).parent().unwrap()).unwrap();
        fs::write(self.path(path), content).unwrap();
    }

    pub fn remove(&self, folder: &str) {
        if self.path(folder).exists() {
            fs::remove_dir_all(self.path(folder)).unwrap();
        }
    }

    pub fn largest(&self, folder: &str, extension: &str) -> PathBuf {
        let files = walkdir::WalkDir::new(self.path(folder)).sort_by_file_name().into_iter().flatten();
        let files = files.map(|entry| entry.into_path()).filter(|path| path.extension() == Some(extension.as_ref()));
        let largest = files.max_by_key(|path| path.metadata().unwrap().len()).unwrap();
        largest.strip_prefix(self.folder.path()).unwrap().to_owned()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(&self.program);
        command
            .current_dir(self.folder.path())
            .args(arguments.split(' '))
            .arg("--quiet")
            .env_remove("GITHUB_STEP_SUMMARY");
        command
    }

    /// Prints the run with the median wall time. `prepare` is called, untimed, with the number of each run.
    pub fn time(&self, case: &str, arguments: &str, prepare: impl Fn(usize)) {
        let mut runs: Vec<Measure> = (0..RUNS).inspect(|&run| prepare(run)).map(|_| self.measure(arguments)).collect();
        runs.sort_by_key(|run| run.wall);
        let Measure { wall, processor, kibibytes } = &runs[RUNS / 2];
        let processor = processor.map_or(String::new(), |time| format!("{:.2} s", time.as_secs_f64()));
        let memory = kibibytes.map_or(String::new(), |size| format!("{} MiB", size / 1024));
        println!("| {case} | {:.3} s | {processor} | {memory} |", wall.as_secs_f64());
    }

    fn measure(&self, arguments: &str) -> Measure {
        let (before, start, ended) = (time_of_children(), Instant::now(), AtomicBool::new(false));
        let mut child = self.command(arguments).stdout(Stdio::null()).spawn().unwrap();
        let process = child.id();
        std::thread::scope(|scope| {
            let memory = scope.spawn(|| peak_memory(process, &ended));
            let (status, wall) = (child.wait().unwrap(), start.elapsed());
            ended.store(true, Ordering::Relaxed);
            // A verdict that differs is still a whole run.
            assert!(matches!(status.code(), Some(0 | 1)), "`{arguments}` failed");
            let processor = time_of_children().zip(before).map(|(after, before)| after - before);
            Measure { wall, processor, kibibytes: memory.join().unwrap() }
        })
    }
}

/// Of a process and its children together. Each counts with its high-water mark so far.
fn peak_memory(process: u32, ended: &AtomicBool) -> Option<u64> {
    let own = |process: &str| {
        let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
        status.split_whitespace().skip_while(|word| *word != "VmHWM:").nth(1)?.parse::<u64>().ok()
    };
    let read = || {
        let threads = fs::read_dir(format!("/proc/{process}/task")).ok()?.flatten();
        let children: String = threads.flat_map(|thread| fs::read_to_string(thread.path().join("children"))).collect();
        Some(own(&process.to_string())? + children.split_whitespace().filter_map(own).sum::<u64>())
    };
    let mut peak = None;
    while !ended.load(Ordering::Relaxed) {
        std::thread::sleep(TICK);
        peak = peak.max(read());
    }
    peak
}

/// User and system time of all the children that have been waited for: fields 16 and 17.
fn time_of_children() -> Option<Duration> {
    let stat = fs::read_to_string("/proc/self/stat").ok()?;
    let fields = stat.rsplit_once(')')?.1.split_whitespace();
    fields.skip(13).take(2).map(|ticks| Some(TICK * ticks.parse().ok()?)).sum()
}

//! Waits until a build has something new to read.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use notify::{RecommendedWatcher, RecursiveMode, Watcher};

use super::ReportBuild;
use crate::diagnostic::Failure;
use crate::study::{Found, discover};

/// An editor's save is several events: wait for this long a pause in them.
const SETTLING: Duration = Duration::from_millis(60);
/// A folder that is never still, such as one with a log in it, delays a build by no more pauses than this.
const MAX_PAUSES: usize = 20;
/// Network drives and new folders send no events, so look this often anyway.
const POLLING: Duration = Duration::from_secs(1);

/// Made before a build, so that a file added while it runs is noticed.
pub struct Watch<'a> {
    path: &'a Path,
    listed: Result<Vec<Found>, Failure>,
}

impl<'a> Watch<'a> {
    pub fn new(path: &'a Path) -> Self {
        Self { path, listed: discover(path) }
    }

    /// Returns once a report or study has come or gone, or a file that the build read has changed.
    pub fn wait(self, built: &[ReportBuild]) {
        let alarm = Alarm::new(built.iter().flat_map(|report| report.inputs.paths()).chain([self.path]));
        let unchanged = |report: &ReportBuild| report.inputs.changed().next().is_none();
        while discover(self.path) == self.listed && built.iter().all(unchanged) {
            alarm.wait();
        }
    }
}

/// Events only say when to look: whether anything changed is decided by content.
struct Alarm {
    events: Receiver<()>,
    watcher: Option<RecommendedWatcher>,
}

impl Alarm {
    /// Watches folders and not files, since many editors save by renaming a new file over the old.
    fn new<'a>(files: impl Iterator<Item = &'a Path>) -> Self {
        let (sender, events) = channel();
        let watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            // Our own looking is an event too.
            if !event.is_ok_and(|event| event.kind.is_access()) {
                let _ = sender.send(());
            }
        });
        let mut watcher = watcher.ok();
        let folders: BTreeSet<_> = files.filter_map(|file| file.ancestors().find(|above| above.is_dir())).collect();
        for folder in folders {
            // Polling covers a folder that the system will not watch.
            let _ = watcher.as_mut().map(|watcher| watcher.watch(folder, RecursiveMode::NonRecursive));
        }
        Self { events, watcher }
    }

    fn wait(&self) {
        if self.watcher.is_none() {
            std::thread::sleep(POLLING);
        } else if self.events.recv_timeout(POLLING).is_ok() {
            (0..MAX_PAUSES).find(|_| self.events.recv_timeout(SETTLING).is_err());
        }
    }
}

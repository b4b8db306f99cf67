//! Tasks: each runs only when the cache has no result for everything that it reads.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::digest::{Digest, encode};
use super::store::{Shelf, Store};
use super::{Event, Observer};
use crate::diagnostic::{Diagnostic, Failure};
use crate::sync::held;

/// The cache keeps the results of this many builds of each report, so that undoing an edit is quick.
const BUILDS_KEPT: usize = 3;

/// What a step reads, by name. The same list gives the step's key and the reason that it ran.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Parts(BTreeMap<String, Digest>);

impl Parts {
    pub fn with(mut self, name: &str, value: &(impl Serialize + ?Sized)) -> Self {
        self.0.insert(name.to_owned(), Digest::of(value));
        self
    }

    pub fn differences<'a>(&'a self, other: &'a Self) -> Vec<&'a str> {
        let names: BTreeSet<_> = self.0.keys().chain(other.0.keys()).collect();
        names.into_iter().filter(|name| self.0.get(*name) != other.0.get(*name)).map(String::as_str).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Analysis,
    Claim,
    Figure,
    Question,
    Export,
    Typesetting,
    Derivation,
    Repair,
}

impl Kind {
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

pub struct Task {
    pub kind: Kind,
    /// For people alone: it is no part of the key, so renaming a file reruns nothing.
    pub name: String,
    pub parts: Parts,
}

impl Task {
    fn key(&self) -> Digest {
        Digest::of(&(self.kind, &self.parts))
    }

    fn title(&self) -> String {
        format!("{} {}", self.kind.name(), self.name)
    }
}

/// A task that ran.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Ran {
    pub kind: Kind,
    pub name: String,
    pub reason: String,
}

#[derive(Clone, Default, Serialize, Deserialize)]
struct History {
    /// What each task read the last time, by title.
    tasks: BTreeMap<String, Parts>,
    /// The keys of the last builds that succeeded, newest first.
    builds: Vec<BTreeSet<Digest>>,
    /// The keys of a later build that failed. Its work is kept for when the mistake has been mended.
    failed: BTreeSet<Digest>,
}

#[derive(Default)]
struct Log {
    tasks: BTreeMap<String, Parts>,
    used: BTreeSet<Digest>,
    computed: BTreeSet<Digest>,
    ran: Vec<Ran>,
}

/// The tasks of one build of one report.
pub struct Tasks {
    store: Arc<Store>,
    report: String,
    force: bool,
    observer: Observer,
    history: History,
    log: Mutex<Log>,
}

impl Tasks {
    pub fn new(store: Arc<Store>, report: &str, force: bool, observer: Observer) -> Self {
        let history = store.load(Shelf::Histories, report).unwrap_or_default();
        Self { store, report: report.to_owned(), force, observer, history, log: Mutex::default() }
    }

    pub fn run<T: Serialize + DeserializeOwned>(
        &self,
        task: &Task,
        work: impl FnOnce() -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        match self.cached(task) {
            Some(result) => Ok(result),
            None => self.keep(task, &self.observed(task.title(), 1, work)?),
        }
    }

    /// Runs tasks that share work. `work` is given the indices of those with no result, and returns theirs in order.
    pub fn run_together<T: Serialize + DeserializeOwned>(
        &self,
        title: String,
        tasks: &[Task],
        work: impl FnOnce(&[usize]) -> Vec<T>,
    ) -> Result<Vec<T>, Failure> {
        let mut results: Vec<Option<T>> = tasks.iter().map(|task| self.cached(task)).collect();
        let missing: Vec<usize> = (0..tasks.len()).filter(|&index| results[index].is_none()).collect();
        if !missing.is_empty() {
            let computed = self.observed(title, missing.len(), || work(&missing));
            assert_eq!(computed.len(), missing.len(), "each task has one result");
            for (&index, result) in missing.iter().zip(&computed) {
                results[index] = Some(self.keep(&tasks[index], result)?);
            }
        }
        Ok(results.into_iter().flatten().collect())
    }

    /// Runs a task whose result is kept as the outputs themselves, and not in the cache.
    pub fn run_uncached<T>(&self, ran: Ran, work: impl FnOnce() -> T) -> T {
        let result = self.observed(format!("{} {}", ran.kind.name(), ran.name), 1, work);
        held(&self.log).ran.push(ran);
        result
    }

    fn observed<T>(&self, title: String, count: usize, work: impl FnOnce() -> T) -> T {
        (self.observer)(Event::Started { title, count });
        let result = work();
        (self.observer)(Event::Finished { count });
        result
    }

    fn cached<T: DeserializeOwned>(&self, task: &Task) -> Option<T> {
        let key = task.key();
        let mut log = held(&self.log);
        log.used.insert(key);
        log.tasks.insert(task.title(), task.parts.clone());
        let trusted = !self.force || log.computed.contains(&key);
        drop(log);
        trusted.then(|| self.store.load(Shelf::Cache, &key.to_string()))?
    }

    /// Returns the result as the cache will, so that a first build cannot differ from a later one.
    fn keep<T: Serialize + DeserializeOwned>(&self, task: &Task, result: &T) -> Result<T, Failure> {
        let (key, content) = (task.key(), encode(result));
        let result = ciborium::from_reader(content.as_slice())
            .map_err(|error| Diagnostic::error(format!("cannot store the result of {}: {error}", task.title())))?;
        self.store.save_encoded(Shelf::Cache, &key.to_string(), content)?;
        let mut log = held(&self.log);
        log.computed.insert(key);
        log.ran.push(Ran { kind: task.kind, name: task.name.clone(), reason: self.reason(task) });
        Ok(result)
    }

    fn reason(&self, task: &Task) -> String {
        match self.history.tasks.get(&task.title()) {
            _ if self.force => FORCED.to_owned(),
            None => NEW.to_owned(),
            Some(before) if *before == task.parts => "its cached result is missing or damaged".to_owned(),
            Some(before) => changed(&before.differences(&task.parts)),
        }
    }

    /// Notes which results the cache should keep, and returns the tasks that ran.
    pub fn finish(&self, succeeded: bool) -> Vec<Ran> {
        let (mut history, mut log) = (self.history.clone(), std::mem::take(&mut *held(&self.log)));
        if succeeded {
            history.builds.retain(|keys| *keys != log.used);
            history.builds.insert(0, log.used);
            history.builds.truncate(BUILDS_KEPT);
            (history.tasks, history.failed) = (log.tasks, BTreeSet::new());
        } else {
            history.failed = log.used;
        }
        if succeeded || !log.computed.is_empty() {
            // Without its history a report is only slower to build.
            let _ = self.store.save(Shelf::Histories, &self.report, &history);
        }
        log.ran.sort();
        log.ran
    }
}

pub const FORCED: &str = "--force was given";
pub const NEW: &str = "it has not run before";

pub fn changed(names: &[impl AsRef<str>]) -> String {
    format!("{} changed", names.iter().map(AsRef::as_ref).collect::<Vec<_>>().join(", "))
}

/// Removes the results that no recent build of any report has used.
pub fn evict(store: &Store) {
    let mut unused = store.names(Shelf::Cache);
    for report in store.names(Shelf::Histories) {
        let history: History = store.load(Shelf::Histories, &report).unwrap_or_default();
        for key in history.builds.iter().flatten().chain(&history.failed) {
            unused.remove(&key.to_string());
        }
    }
    unused.iter().for_each(|name| store.remove(Shelf::Cache, name));
}

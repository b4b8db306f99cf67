//! What a report's last build read and wrote: enough to see that nothing has changed without parsing anything.

use std::ffi::OsString;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::aside::set_aside;
use super::changes::Summary;
use super::inputs::{Inputs, relative, resolve};
use super::outputs::{self, Outputs, Written};
use super::store::{Shelf, Store};
use super::tasks::{NEW, Parts, changed};
use crate::diagnostic::{Diagnostic, Failure};

pub struct Record {
    /// The `report.toml` or lone study, from the output folder, so that the two may move together.
    pub source: OsString,
    written: Written,
    pub last: Option<Stamp>,
}

/// A build that ran to its end.
#[derive(Serialize, Deserialize)]
pub struct Stamp {
    /// All that it depended on, apart from files.
    pub settings: Parts,
    pub inputs: Inputs,
    pub summary: Summary,
    pub warnings: String,
    pub written: Written,
}

impl Record {
    /// The stamp is a file by itself, so that a later program with other results still knows which outputs are ours.
    pub fn load(store: &Store, name: &str) -> Self {
        let (source, written) = store.load(Shelf::Records, name).unwrap_or_default();
        Self { source, written, last: store.load(Shelf::Stamps, name) }
    }

    /// The last build if its outputs are still what a new one would write, and otherwise the reason why not.
    pub fn current(&self, settings: &Parts, sources: &Path, outputs: &Path) -> Result<&Stamp, String> {
        let last = self.last.as_ref().ok_or(NEW)?;
        if last.settings != *settings {
            return Err(changed(&last.settings.differences(settings)));
        }
        let shown =
            |path: &Path| relative(sources, &resolve(path).unwrap_or_else(|_| path.into())).display().to_string();
        let files: Vec<String> = last.inputs.changed().map(shown).collect();
        if !files.is_empty() {
            return Err(changed(&files));
        }
        match outputs::first_altered(outputs, &last.written) {
            None if self.written != last.written => Err("its last build was cut short".to_owned()),
            Some(name) => Err(format!("the output {name} is missing or altered")),
            None => Ok(last),
        }
    }

    /// Puts the outputs in place. Whenever this is cut short, every file is whole and the record lists it.
    /// Adds a warning for each file of the user's that was set aside.
    pub fn publish(
        self,
        store: &Store,
        name: &str,
        outputs: &Outputs,
        mut stamp: Stamp,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<(), Failure> {
        let folder = store.out().join(name);
        let ready = outputs.stage(store, &folder, &self.written)?;
        for path in &ready.foreign {
            warnings.push(set_aside(path)?);
        }
        stamp.written.clone_from(&ready.written);
        store.save(Shelf::Records, name, &(&self.source, &self.written | &stamp.written))?;
        // Removing comes first, for file systems on which an old and a new name may be the same file.
        outputs::remove_stale(&folder, &self.written, &stamp.written)?;
        ready.place()?;
        store.save(Shelf::Stamps, name, &stamp)?;
        store.save(Shelf::Records, name, &(&self.source, &stamp.written))
    }
}

/// Removes a report's outputs and all memory of it. Returns how many outputs went.
pub fn forget(store: &Store, name: &str) -> Result<usize, Failure> {
    let removed = outputs::remove_stale(&store.out().join(name), &Record::load(store, name).written, &Written::new())?;
    for shelf in [Shelf::Stamps, Shelf::Histories, Shelf::Records] {
        store.remove(shelf, name);
    }
    Ok(removed)
}

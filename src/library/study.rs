//! A study file, loaded and checked.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use super::check::{CheckOptions, Finding};
use super::error::{Error, ErrorKind, Message};
use super::model::Model;
use super::threads::on_own_threads;
use crate::claims::check_study;
use crate::derive::as_asked;
use crate::diagnostic::Diagnostic;
use crate::evaluate::CompiledStudy;
use crate::results::DEFAULT;
use crate::study::{Disk, index_of, load};

/// A model, its scenarios and the claims made about it. A clone is cheap, and changes apart from the original.
#[derive(Clone)]
pub struct Study {
    name: String,
    compiled: Arc<CompiledStudy>,
}

impl Study {
    /// Loads a study file, an SBML model or an XPPAUT file.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Study`], with every mistake in the file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        on_own_threads(|| {
            let compiled = load(&Disk, path).and_then(|study| CompiledStudy::new(&study));
            Ok(Self { name, compiled: Arc::new(compiled.map_err(|failure| ErrorKind::Study.of(failure))?) })
        })
    }

    /// What is allowed in the file, but probably not meant.
    pub fn warnings(&self) -> Vec<Message> {
        self.compiled.study().warnings.iter().map(Message::new).collect()
    }

    /// Gives a parameter another value, as `--set` does. Its range stays, and so does a scenario's own value for it.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::UnknownName`], or [`ErrorKind::InvalidValue`] if the value is not finite.
    pub fn set(&mut self, parameter: &str, value: f64) -> Result<(), Error> {
        let index =
            self.compiled.study().parameter_index(parameter).map_err(|error| ErrorKind::UnknownName.of(error))?;
        if !value.is_finite() {
            return Err(ErrorKind::InvalidValue.of(Diagnostic::error(format!("`{parameter}` cannot be {value}"))));
        }
        self.compiled = on_own_threads(|| {
            let mut study = self.compiled.study().clone();
            study.parameters[index].value = value.into();
            CompiledStudy::new(&study).map(Arc::new).map_err(|failure| ErrorKind::Study.of(failure))
        })?;
        Ok(())
    }

    /// The equations at the study's own values.
    pub fn model(&self) -> Model {
        Model::new(self.compiled.clone(), None)
    }

    /// The equations at the values of a scenario.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::UnknownName`].
    pub fn scenario(&self, name: &str) -> Result<Model, Error> {
        if name != DEFAULT {
            let scenarios = &self.compiled.study().scenarios;
            index_of("scenario", name, scenarios).map_err(|error| ErrorKind::UnknownName.of(error))?;
        }
        Ok(Model::new(self.compiled.clone(), Some(name)))
    }

    /// Checks every claim, as `nullcline check` does. A refuted claim is a finding, not an error.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::InvalidValue`] for a number of samples that is out of range.
    pub fn check(&self, options: &CheckOptions) -> Result<Vec<Finding>, Error> {
        let options = options.sampling()?;
        on_own_threads(|| {
            let whole = as_asked(self.compiled.study.clone()).and_then(|study| CompiledStudy::new(&study));
            let whole = whole.map_err(|failure| ErrorKind::Study.of(failure))?;
            Ok(check_study(&whole, &self.name, &[], &options, &|| ()).into_iter().map(Finding::new).collect())
        })
    }
}

impl fmt::Debug for Study {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Study").field("name", &self.name).finish_non_exhaustive()
    }
}

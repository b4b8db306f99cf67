//! How a template's queries reach the numerics, through a cache that the document knows nothing of.

use ciborium::Value;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::diagnostic::{Diagnostic, Failure};
use crate::evaluate::CompiledStudy;
use crate::results::query::Query;

pub trait Oracle: Send + Sync {
    /// What `request.work` gives for this study, now or in an earlier build.
    fn fetch(&self, study: &str, request: Request) -> Result<Value, Failure>;
}

/// A query with its types erased, so that an oracle needs no method for each.
pub struct Request<'a> {
    pub title: String,
    /// All that the answer depends on, besides the study.
    pub key: Value,
    pub work: &'a dyn Fn(&CompiledStudy) -> Result<Value, Failure>,
}

impl dyn Oracle {
    pub fn ask<Q>(&self, study: &str, query: &Q, parameters: &[f64]) -> Result<Q::Answer, Failure>
    where
        Q: Query<Answer: Serialize + DeserializeOwned> + Serialize,
    {
        let key = Value::serialized(&(std::any::type_name::<Q>(), query, parameters)).map_err(unreadable)?;
        let work =
            |compiled: &CompiledStudy| Value::serialized(&query.answer(compiled, parameters)?).map_err(unreadable);
        self.fetch(study, Request { title: query.title(), key, work: &work })?.deserialized().map_err(unreadable)
    }
}

fn unreadable(error: ciborium::value::Error) -> Failure {
    Diagnostic::error(format!("cannot pass on a result: {error}")).hint("build again with --force").into()
}

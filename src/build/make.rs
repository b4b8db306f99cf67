//! The way from a report's files to its outputs, all in memory.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use ciborium::Value;
use rayon::prelude::*;

use super::changes::Summary;
use super::digest::Digest;
use super::inputs::Confined;
use super::numerics::Numerics;
use super::outputs::Outputs;
use super::tasks::{Kind, Parts, Ran, Task, Tasks};
use super::{Options, results};
use crate::claims::explain::{explain, split_warnings};
use crate::diagnostic::{Diagnostic, Failure, all, both};
use crate::document::{self, FigureTree, Job, Marked, Project, Rendered, Standalone, Tree, TypedNumber, Typeset};
use crate::study::{self, Files, Found, Report, Study, StudyFile};

pub struct Maker<'a> {
    pub found: &'a Found,
    pub options: &'a Options,
    pub tasks: Arc<Tasks>,
    pub files: Arc<Confined>,
    /// The report's folder, from the root.
    pub within: PathBuf,
    /// Why the last build's outputs will not do.
    pub reason: String,
}

pub struct Made {
    pub outputs: Outputs,
    pub summary: Summary,
    pub warnings: Vec<Diagnostic>,
}

/// A report with all its numbers, not yet typeset.
pub struct Draft {
    made: Made,
    rendered: Rendered,
    fonts: Vec<PathBuf>,
}

impl Maker<'_> {
    pub fn draft(&self) -> Result<Draft, Failure> {
        let (report, studies) = both(Report::load(&*self.files.files, self.found), self.load_studies())?;
        let mut warnings = report.warnings.clone();

        let numerics =
            Arc::new(Numerics::new(self.found, &report, studies, self.tasks.clone(), self.options.sampling.clone())?);
        let subjects = numerics.subjects()?;
        warnings.extend(subjects.iter().flat_map(|subject| subject.study.warnings.clone()));
        let summary = Summary::new(self.found, &subjects, |name| self.options.set.iter().any(|set| set.0 == name));
        let set: Vec<String> = self.options.set.iter().map(|(name, value)| format!("{name}={}", value.float)).collect();
        let studies = self.found.studies.iter().zip(subjects.iter().map(|subject| &*subject.study));
        for ((file, study), generations) in studies.zip(numerics.next_generations()?) {
            let surprises = summary.claims.iter().filter(|entry| entry.study == file.id && entry.differs());
            warnings.extend(split_warnings(study, &generations));
            warnings.extend(surprises.map(|entry| explain(study, entry, &file.path.display().to_string(), &set)));
        }

        let mut outputs = Outputs::default();
        outputs.add(
            &["results.json"],
            results::json(&self.found.name, &subjects, &summary.claims, &self.options.sampling),
        )?;
        for subject in &subjects {
            for (id, (_, plot)) in &subject.figures {
                outputs.add(&["data", &format!("{}-{id}.csv", subject.name)], plot.csv())?;
            }
        }

        let fonts: Vec<PathBuf> = report.fonts.iter().map(|font| self.found.folder.join(&font.path)).collect();
        let rendered = document::render(Job {
            report,
            subjects,
            project: self.project(),
            oracle: numerics,
            seed: self.options.sampling.seed,
            samples: self.options.sampling.samples,
            timestamp: self.options.date,
            latex: self.options.latex,
            archival: self.options.archival,
            lint: self.options.lint,
        })?;
        Ok(Draft { made: Made { outputs, summary, warnings }, rendered, fonts })
    }

    pub fn finish(&self, Draft { made, rendered, fonts }: Draft) -> Result<Made, Failure> {
        let Made { mut outputs, mut summary, mut warnings } = made;
        warnings.extend(rendered.marked.iter().map(Marked::diagnostic));
        warnings.extend(rendered.typed.iter().map(TypedNumber::diagnostic));
        warnings.extend(rendered.warnings);

        let (typeset, figures) =
            rayon::join(|| self.typeset(&rendered.tree), || self.export(&rendered.figures, &fonts));
        // A mistake in a figure is one in the document too, and is told once.
        let (mut typeset, figures) = (typeset?, figures?);
        if let Some(twin) = rendered.latex {
            let (files, said) = document::typeset_twin(twin, &typeset.cited, &self.project(), self.options.limits)?;
            warnings.extend(said);
            for (path, content) in files {
                outputs.add(&["latex"].into_iter().chain(path.split('/')).collect::<Vec<_>>(), content)?;
            }
        }
        for (FigureTree { study, id, stem, .. }, Standalone { pdf, svg }) in rendered.figures.iter().zip(figures) {
            // With its own figures, the folder can be sent or uploaded by itself.
            if self.options.latex {
                outputs.add(&["latex", "figures", &format!("{stem}.pdf")], pdf.clone())?;
            }
            outputs.add(&["figures", &format!("{study}-{id}.pdf")], pdf)?;
            outputs.add(&["figures", &format!("{study}-{id}.svg")], svg)?;
        }
        warnings.append(&mut typeset.warnings);
        summary.note_pages(self.found, &rendered.tree, &typeset.pages, &rendered.marked, &rendered.typed);
        self.add_document(&mut outputs, rendered.tree, typeset)?;
        // Studies that share a model share its warnings.
        let mut seen = BTreeSet::new();
        warnings.retain(|warning| seen.insert(warning.render(false)));
        Ok(Made { outputs, summary, warnings })
    }

    fn load_studies(&self) -> Result<Vec<Study>, Failure> {
        let load = |file: &StudyFile| {
            let mut study = study::load(&*self.files.files, &file.path)?;
            for (name, value) in &self.options.set {
                study.set(name, value.clone());
            }
            Ok(study)
        };
        all(self.found.studies.par_iter().map(load).collect::<Vec<_>>())
    }

    fn project(&self) -> Project {
        Project {
            files: self.files.clone(),
            packages: self.files.files.clone(),
            root: self.files.root.clone(),
            folder: self.found.folder.clone(),
            within: self.within.clone(),
        }
    }

    fn typeset(&self, tree: &Tree) -> Result<Typeset, Failure> {
        let ran = Ran { kind: Kind::Typesetting, name: self.found.name.clone(), reason: self.reason.clone() };
        self.tasks.run_uncached(ran, || document::typeset(tree, &self.project(), self.options.limits))
    }

    fn add_document(&self, outputs: &mut Outputs, tree: Tree, typeset: Typeset) -> Result<(), Failure> {
        outputs.add(&[&format!("{}.pdf", self.found.name)], typeset.pdf)?;
        for (name, pdf) in typeset.chapters {
            outputs.add(&["chapters", &format!("{name}.pdf")], pdf)?;
        }
        if self.options.keep_typst {
            // The tree may hold a copy of report.toml. This standard mark keeps it from being found as a report.
            outputs.add(&["typst", "CACHEDIR.TAG"], "Signature: 8a477f597d28d172789f06886806bc55\n")?;
            let mut files = typeset.read;
            files.extend(tree.files.into_iter().map(|(path, text)| (path, text.into_bytes())));
            for (path, content) in files {
                let names = path.split('/').filter(|name| !name.is_empty());
                outputs.add(&["typst"].into_iter().chain(names).collect::<Vec<_>>(), content)?;
            }
        }
        Ok(())
    }

    /// Typesets each figure on a page of its own.
    fn export(&self, figures: &[FigureTree], fonts: &[PathBuf]) -> Result<Vec<Standalone>, Failure> {
        let digests: Vec<_> =
            fonts.iter().map(|path| self.files.read(path).ok().map(|it| Digest::of_bytes(&it))).collect();
        let shared = Parts::default().with("the program", env!("NULLCLINE_WHOLE")).with("the fonts", &digests);
        let export = |FigureTree { study, id, tree, .. }: &FigureTree| {
            let parts = shared.clone().with("the drawing", &(&tree.files, &tree.fonts)).with("the date", &tree.date);
            let task = Task { kind: Kind::Export, name: format!("{}/{study}/{id}", self.found.name), parts };
            match self.tasks.run(&task, || self.export_unless_it_reads(tree, fonts))? {
                Some((Value::Bytes(pdf), svg)) => Ok(Standalone { pdf, svg }),
                _ => document::typeset_figure(tree, &self.project(), self.options.limits),
            }
        };
        let exported: Vec<_> = figures.par_iter().map(export).collect();
        document::finish_figures();
        all(exported)
    }

    /// A label may load any file, which the key does not cover. Such a figure has no cached form.
    fn export_unless_it_reads(&self, tree: &Tree, fonts: &[PathBuf]) -> Result<Option<(Value, String)>, Failure> {
        let files = Arc::new(OnlyFonts { fonts: fonts.to_vec(), files: self.files.clone(), refused: false.into() });
        let figure = document::typeset_figure(
            tree,
            &Project { files: files.clone(), packages: files.clone(), ..self.project() },
            self.options.limits,
        );
        if files.refused.load(Ordering::Relaxed) {
            return Ok(None);
        }
        figure.map(|Standalone { pdf, svg }| Some((Value::Bytes(pdf), svg)))
    }
}

struct OnlyFonts {
    fonts: Vec<PathBuf>,
    files: Arc<Confined>,
    refused: AtomicBool,
}

impl Files for OnlyFonts {
    fn read(&self, path: &Path) -> std::io::Result<Vec<u8>> {
        if self.fonts.iter().any(|font| font == path) {
            return self.files.read(path);
        }
        self.refused.store(true, Ordering::Relaxed);
        Err(std::io::ErrorKind::NotFound.into())
    }
}

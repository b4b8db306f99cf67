//! Certificates and SMT scripts on disk.

use std::collections::HashSet;
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::Tried;
use crate::cli::check::destination;
use crate::cli::{Status, output};
use crate::diagnostic::{Diagnostic, Failure, cannot};
use crate::proof::{Certificate, Proof, Unproved, smt};
use crate::study::{Disk, Files};

const FORMAT: u32 = 1;
const OPENING: &str = "{\n  \"certificate\":";
/// In bytes, so that a name with its number and its ending fits any file system.
const MAX_NAME: usize = 200;

#[derive(Serialize, Deserialize)]
struct File {
    /// The version of this format.
    certificate: u32,
    study: String,
    id: String,
    proof: Proof,
    #[serde(flatten)]
    body: Certificate,
}

/// `STUDY.ID`, with nothing that could lead out of the folder, and unlike those before it even where case is ignored.
fn name(tried: &Tried, taken: &mut HashSet<String>) -> String {
    let safe = |letter: char| if letter.is_alphanumeric() || "-_.".contains(letter) { letter } else { '_' };
    let mut name: String = format!("{}.{}", tried.study.replace('/', "."), tried.id).chars().map(safe).collect();
    name.truncate(name.floor_char_boundary(MAX_NAME));
    let numbered = (1..).map(|n| if n == 1 { name.clone() } else { format!("{name}~{n}") });
    numbered.into_iter().find(|name| taken.insert(name.to_lowercase())).expect("some number is free")
}

/// Whether a file that an earlier run wrote was there. It would pass for a proof of what the claim says now.
fn remove_stale(path: &Path, opening: &str) -> Result<bool, Failure> {
    let is_ours = Disk.read(path).is_ok_and(|bytes| bytes.starts_with(opening.as_bytes()));
    if is_ours {
        std::fs::remove_file(path).map_err(|error| cannot("remove", path, &error))?;
    }
    Ok(is_ours)
}

pub fn write(all: &[Tried], certificates: Option<&Path>, scripts: Option<&Path>) -> Result<(), Failure> {
    for folder in certificates.iter().chain(&scripts) {
        std::fs::create_dir_all(folder).map_err(|error| cannot("make the folder", folder, &error))?;
    }
    let mut taken = HashSet::new();
    for tried in all {
        let (name, proved) = (name(tried, &mut taken), tried.outcome.as_ref().ok());
        if let Some(path) = certificates.map(|folder| folder.join(format!("{name}.json"))) {
            remove_stale(&path, OPENING)?;
            if let Some(proved) = proved {
                let (study, id, proof, body) =
                    (tried.study.clone(), tried.id.clone(), proved.proof.clone(), proved.certificate.clone());
                let text = serde_json::to_string_pretty(&File { certificate: FORMAT, study, id, proof, body });
                destination::write(&path, &(text.expect("a certificate is plain data") + "\n"), OPENING)?;
            }
        }
        if let Some(folder) = scripts {
            let mut paths = (1..).map(|number| folder.join(format!("{name}.{number}.smt2")));
            for script in proved.iter().flat_map(|proved| smt::scripts(&proved.certificate)) {
                destination::write(&paths.next().expect("numbers do not end"), &script, smt::OPENING)?;
            }
            while remove_stale(&paths.next().expect("numbers do not end"), smt::OPENING)? {}
        }
    }
    Ok(())
}

/// Runs the checker alone on a certificate.
pub fn replay(path: &Path, as_json: bool) -> Result<Status, Failure> {
    let bytes = Disk.read(path).map_err(|error| cannot("read", path, &error))?;
    let refusal = |why: String| {
        Diagnostic::error(format!("{} is no certificate: {why}", path.display()))
            .hint("`prove --certificates DIR` writes them")
    };
    let file: File = serde_json::from_slice(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&bytes))
        .map_err(|error| refusal(error.to_string()))?;
    if file.certificate != FORMAT {
        return Err(
            refusal(format!("its format is {}, and this program reads format {FORMAT}", file.certificate)).into()
        );
    }
    let reason = file.body.check().err().map(|rejection| Unproved::from(rejection).to_string());
    if as_json {
        output::print_json(
            &json!({ "study": file.study, "id": file.id, "accepted": reason.is_none(), "reason": reason }),
        )?;
    } else {
        let accepted = format!("the checker accepts the certificate, with {} obligations", file.body.obligations.len());
        output::print(&format!("{}, {}: {}\n", file.study, file.id, reason.as_ref().unwrap_or(&accepted)))?;
    }
    Ok(if reason.is_none() { Status::Success } else { Status::VerdictDiffers })
}

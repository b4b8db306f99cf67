//! Typst's local package folders. Nothing is ever downloaded.

use std::path::PathBuf;

use typst::syntax::package::PackageSpec;

use crate::study::Files;

pub fn folder(package: &str, files: &dyn Files) -> Result<PathBuf, String> {
    let PackageSpec { namespace, name, version } = package.parse::<PackageSpec>()?;
    let candidates: Vec<PathBuf> = package_folders()
        .iter()
        .map(|store| store.join(namespace.as_str()).join(name.as_str()).join(version.to_string()))
        .collect();
    candidates.iter().find(|folder| files.read(&folder.join("typst.toml")).is_ok()).cloned().ok_or_else(|| {
        let place = candidates
            .first()
            .map_or("the folder that TYPST_PACKAGE_PATH names".into(), |first| first.display().to_string());
        format!("{package} is not installed, and nothing is downloaded; put it in {place}")
    })
}

/// Where Typst itself keeps installed packages, and then downloaded ones.
pub fn package_folders() -> Vec<PathBuf> {
    let variable = |name: &str| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let home = |below: &str| variable("HOME").map(|home| home.join(below));
    let (data, cache) = match std::env::consts::OS {
        "windows" => (variable("APPDATA"), variable("LOCALAPPDATA")),
        "macos" => (home("Library/Application Support"), home("Library/Caches")),
        _ => (variable("XDG_DATA_HOME").or(home(".local/share")), variable("XDG_CACHE_HOME").or(home(".cache"))),
    };
    let store = |name: &str, base: Option<PathBuf>| variable(name).or(base.map(|base| base.join("typst/packages")));
    [store("TYPST_PACKAGE_PATH", data), store("TYPST_PACKAGE_CACHE_PATH", cache)].into_iter().flatten().collect()
}

use std::fs;

use super::*;

#[test]
fn every_usual_encoding_gives_the_same_text() {
    let text = "title = \"Proies et prédateurs – l’été\u{a0}»\"\n[equations]\n";
    let crlf = text.replace('\n', "\r\n");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let marked = format!("\u{feff}{crlf}");
    for bytes in [
        marked.as_bytes().to_vec(),
        text.replace('\n', "\r").into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&crlf, u16::to_le_bytes),
        utf16(&crlf, u16::to_be_bytes),
        encoding_rs::WINDOWS_1252.encode(&crlf).0.into_owned(),
    ] {
        assert_eq!(decode(&bytes).as_deref(), Ok(text));
    }
}

#[test]
fn what_is_not_text_is_refused() {
    assert!(decode(b"PK\x03\x04\x14\0\0\0\x08\0 and so on").is_err());
    assert!(decode(&encoding_rs::WINDOWS_1251.encode("title = 'Хищник'").0).is_err());
    assert!(decode(b"\xff\xfea\0b").is_err());
    assert!(decode(&["β = 1\nγ = 2\n# caf".as_bytes(), b"\xe9"].concat()).unwrap_err().contains("line 3"));
}

fn tree(files: &[&str]) -> tempfile::TempDir {
    let root = tempfile::tempdir().unwrap();
    for path in files.iter().map(|file| root.path().join(file)) {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, "").unwrap();
    }
    root
}

#[test]
fn reports_are_found_in_order() {
    let root = tree(&[
        "b/report.toml",
        "b/two.toml",
        "b/one.toml",
        "b/.#one.toml",
        "b/notes.txt",
        "b/models/base.toml",
        "a/deep é/report.toml",
        "a/deep é/only.toml",
        ".git/c/report.toml",
        "target/CACHEDIR.TAG",
        "target/package/b/report.toml",
    ]);
    let ids = |path: &str| -> Vec<_> {
        let reports = discover(&root.path().join(path)).unwrap();
        reports.into_iter().flat_map(|report| report.studies).map(|study| study.id).collect()
    };
    assert_eq!(ids(""), ["deep é/only", "b/one", "b/two"]);
    for path in ["b", "b/report.toml", "b/models/.."] {
        assert_eq!(ids(path), ["b/one", "b/two"]);
    }
    assert_eq!(ids("b/one.toml"), ["one"]);
    assert!(discover(&root.path().join("b/models")).unwrap_err().0[0].message.contains("no report"));
}

#[test]
fn two_reports_cannot_share_their_output() {
    let root = tree(&["a/thesis/report.toml", "b/Thesis/report.toml"]);
    assert!(discover(root.path()).unwrap_err().0[0].message.contains("same name"));
}

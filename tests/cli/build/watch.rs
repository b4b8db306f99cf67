//! `watch`.

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use super::*;

struct Watching(Child, Receiver<String>);

impl Watching {
    fn start(project: &Project) -> Self {
        let mut child =
            project.command(&["watch", "reports"]).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        let (lines, (sender, receiver)) = (BufReader::new(child.stderr.take().unwrap()).lines(), channel());
        std::thread::spawn(move || lines.map_while(Result::ok).try_for_each(|line| sender.send(line)));
        Self(child, receiver)
    }

    /// What the next build says. The limit only keeps a fault from hanging the tests.
    fn next_build(&self) -> String {
        let lines = std::iter::repeat_with(|| self.1.recv_timeout(Duration::from_secs(300)).expect("no build came"));
        lines.take_while(|line| !line.starts_with("Watching")).collect::<Vec<_>>().join("\n")
    }
}

impl Drop for Watching {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[test]
fn watch_follows_saves_by_renaming_and_lives_through_errors() {
    let project = fishery();
    let save = |path: &str, text: String| {
        project.write("saving", text);
        std::fs::rename(project.path("saving"), project.path(path)).unwrap();
    };
    let watching = Watching::start(&project);
    assert!(watching.next_build().contains("Building fish"));

    let model = text(&project, MODEL);
    save(MODEL, model.replace("x/K", "x/Q"));
    assert!(watching.next_build().contains("fishery.toml:2:"));
    save(MODEL, model.replace("r = 2", "r = 8"));
    watching.next_build();
    assert!(project.pdf_text(PDF).contains("The surplus is 7"));

    save("reports/fish/aside.typ", "<% include \"later.typ\" %>".into());
    assert!(watching.next_build().contains("error"));
    save("reports/fish/later.typ", "Written later.".into());
    watching.next_build();
    assert!(project.pdf_text(PDF).contains("Written later."));

    save("reports/fish/decay.toml", "equations.y = \"-y\"".into());
    watching.next_build();
    assert_same(&outputs(&project, "out"), &clean_outputs(&project));
}

#[test]
fn a_picture_that_an_svg_links_is_never_stale() {
    /// One pixel, black or white.
    fn gif(shade: u8) -> Vec<u8> {
        [&b"GIF89a\x01\0\x01\0\x80\0\0"[..], &[shade; 6], b",\0\0\0\0\x01\0\x01\0\0\x02\x02D\x01\0;"].concat()
    }
    let project = fishery();
    edit(&project, "reports/fish/boat.svg", "<circle r=\"4\"/>", "<image href=\"sail.gif\" width=\"9\" height=\"9\"/>");
    project.write("reports/fish/sail.gif", gif(0));
    let watching = Watching::start(&project);
    watching.next_build();
    let before = project.read(PDF);
    project.write("saving", gif(255));
    std::fs::rename(project.path("saving"), project.path("reports/fish/sail.gif")).unwrap();
    watching.next_build();
    assert_ne!(project.read(PDF), before);
    assert_same(&outputs(&project, "out"), &clean_outputs(&project));
}

#[test]
fn watch_recovers_from_a_runaway() {
    let project = fishery();
    project.write("reports/fish/aside.typ", "#(\"x\"*1000000000000000)");
    let watching = Watching::start(&project);
    assert!(watching.next_build().contains("aside.typ:1:"));
    project.write("saving", "Mended.");
    std::fs::rename(project.path("saving"), project.path("reports/fish/aside.typ")).unwrap();
    watching.next_build();
    assert!(project.pdf_text(PDF).contains("Mended."));
}

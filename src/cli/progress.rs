//! What a build is doing: a bar on a terminal, and one line for each report elsewhere.

use std::io::IsTerminal;
use std::sync::Arc;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::output;
use crate::build::{Event, Observer};

/// Runs `work`, and leaves no bar behind.
pub fn shown<T>(work: impl FnOnce(Observer) -> T) -> T {
    let terminal = std::io::stderr().is_terminal() && !output::is_quiet();
    let bar = if terminal { new_bar() } else { ProgressBar::hidden() };
    let shared = bar.clone();
    let result = work(Arc::new(move |event| show(&shared, event)));
    bar.finish_and_clear();
    result
}

fn new_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{elapsed:>4} [{bar:24}] {pos}/{len} {wide_msg}");
    ProgressBar::new(0).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> "))
}

fn show(bar: &ProgressBar, event: Event) {
    match event {
        Event::Waiting => output::inform("Waiting for another build that is using the same output folder"),
        Event::Building { report } => bar.suspend(|| output::inform(&format!("Building {report}"))),
        Event::Started { title, count } => {
            if bar.length() == Some(0) {
                bar.enable_steady_tick(Duration::from_millis(200));
            }
            bar.inc_length(count as u64);
            bar.set_message(title);
        }
        Event::Finished { count } => bar.inc(count as u64),
    }
}

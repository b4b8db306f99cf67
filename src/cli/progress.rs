//! What a build or a check is doing: a bar on a terminal, and now and then a line elsewhere.

use std::io::IsTerminal;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::output;
use crate::build::{Event, Observer};

const BAR_INTERVAL: Duration = Duration::from_millis(700);
const LINE_INTERVAL: Duration = Duration::from_secs(10);

/// Runs `work`, and leaves no bar behind.
pub fn shown<T>(work: impl FnOnce(Observer) -> T) -> T {
    let terminal = std::io::stderr().is_terminal() && !output::is_quiet();
    let bar = if terminal { new_bar() } else { ProgressBar::hidden() };
    let shared = bar.clone();
    let result = work(Arc::new(move |event| show(&shared, event)));
    bar.finish_and_clear();
    result
}

/// Runs `work`, which calls its argument as each of `count` claims is done. A short check shows nothing.
pub fn of_claims<T>(count: usize, work: impl FnOnce(&(dyn Fn() + Sync)) -> T) -> T {
    let (done, (running, ended)) = (&AtomicUsize::new(0), mpsc::channel::<()>());
    let terminal = std::io::stderr().is_terminal() && !output::is_quiet();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let mut bar = None;
            while ended.recv_timeout(if terminal { BAR_INTERVAL } else { LINE_INTERVAL })
                == Err(RecvTimeoutError::Timeout)
            {
                let done = done.load(Ordering::Relaxed);
                if terminal {
                    bar.get_or_insert_with(|| new_bar().with_message("claims")).update(|state| {
                        state.set_len(count as u64);
                        state.set_pos(done as u64);
                    });
                } else {
                    output::inform(&format!("Checked {done} of {count} claims"));
                }
            }
            bar.inspect(|bar| bar.finish_and_clear());
        });
        let _running = running;
        work(&|| {
            done.fetch_add(1, Ordering::Relaxed);
        })
    })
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

//! The largest Lyapunov exponent, from a companion orbit that is drawn back to the main one at regular times.

use super::attractors::Attractors;
use super::metric::OrbitMetric;
use super::outcome::{Fate, Tail};
use super::samples::{Extent, OrbitSample, TailRecorder};
use crate::integrate::{Ending, Solver, Tolerance};
use crate::reason::Reason;

const SEPARATION: f64 = 1e-6;
const TOLERANCE: Tolerance = Tolerance::new(1e-10);
/// The run is cut into this many blocks, whose spread gives the exponent's error.
const BLOCKS: usize = 10;
/// In e-folds a revolution, for chaos.
const MIN_GROWTH: f64 = 0.02;

/// An exponent has a sign once it is this many standard errors from zero. A long chaotic transient passes for chaos.
const STANDARD_ERRORS: f64 = 4.0;

/// The most that the extremes of a chaotic orbit may drift. With more it is unresolved.
const CHAOTIC_DRIFT: f64 = 0.5;

/// The same for an orbit whose exponent is zero. A spiral that closes more slowly passes for a torus.
const QUASIPERIODIC_DRIFT: f64 = 5e-3;

pub fn advance_to(
    solver: &mut Solver,
    time: f64,
    most_work: usize,
    mut each: impl FnMut(&mut Solver),
) -> Result<(), Ending> {
    while solver.time() < time {
        if solver.work() > most_work {
            return Err(solver.exhausted());
        }
        solver.advance(time)?;
        each(solver);
    }
    Ok(())
}

/// Follows an orbit that keeps moving for about `budget` more steps. `interval` is about one of its revolutions.
pub fn examine<'a>(
    [main, companion]: [&mut Solver<'a>; 2],
    known: &Attractors,
    interval: f64,
    budget: usize,
) -> Result<(Fate, Tail), Ending> {
    main.retune(TOLERANCE);
    companion.retune(TOLERANCE);
    let (mut here, begun) = (OrbitSample::of(main), main.work());
    let mut recorder = TailRecorder::new(&here);
    let (mut heading, mut rates, mut early) = (Vec::new(), Vec::new(), Vec::new());
    for block in 1..=BLOCKS {
        let (mut growth, opened) = (0.0, here.time);
        while main.work() < begun + budget * block / BLOCKS || here.time == opened {
            let extents = recorder.extents.clone();
            let metric = OrbitMetric::new(known, &extents, None);
            heading.extend((heading.len()..extents.len()).map(|i| f64::from(here.ln[i].is_finite()) / (i + 1) as f64));
            let length = norm(&heading);
            let beside = metric.shifted(&here, |i| SEPARATION * heading[i] / length);
            let before = norm(&metric.changes(&here, &beside));
            companion.place(&beside.state, &beside.ln);
            advance_to(main, here.time + interval, begun + 3 * budget, |solver| recorder.add_step(solver, 2))?;
            advance_to(companion, main.time(), begun + 9 * budget, |_| ())?;
            here.update(main);
            heading = metric.changes(&here, &OrbitSample::of(companion));
            growth += libm::log(norm(&heading) / before);
            if !norm(&heading).is_normal() {
                heading.clear();
            }
        }
        rates.push(growth / (here.time - opened));
        if block == BLOCKS / 2 {
            early = std::mem::replace(&mut recorder, TailRecorder::new(&here)).extents;
        }
    }
    let metric = OrbitMetric::new(known, &recorder.extents, None);
    let vanishes = |i: usize| metric.depth(i) > 30.0 && recorder.extents[i].ln_high < early[i].ln_high - 5.0;
    let vanishing: Vec<bool> = (0..early.len()).map(vanishes).collect();
    let drift =
        (0..early.len()).filter(|&i| !vanishing[i]).map(|i| drift(early[i], recorder.extents[i])).fold(0.0, f64::max);
    // The first block is spent turning the separation towards the direction that grows fastest.
    Ok((judge(&rates[1..], interval, drift), recorder.finish(vanishing)))
}

pub fn is_chaotic(fate: &Fate, interval: f64) -> bool {
    matches!(fate, Fate::Aperiodic { exponent } if exponent * interval > MIN_GROWTH)
}

fn norm(vector: &[f64]) -> f64 {
    vector.iter().map(|x| x * x).sum::<f64>().sqrt()
}

/// How far a state's range has moved, as a share of its width.
fn drift(early: Extent, late: Extent) -> f64 {
    if !late.size().is_normal() && late.ln_high > early.ln_high {
        return f64::INFINITY;
    }
    let in_troughs =
        if early.ln_low < -30.0 { ((late.ln_low - early.ln_low) / late.ln_low.min(early.ln_low)).abs() } else { 0.0 };
    let at_ends = (late.low - early.low).abs().max((late.high - early.high).abs());
    in_troughs.max(at_ends / (early.high - early.low + 1e-6 * early.size()))
}

fn judge(rates: &[f64], interval: f64, drift: f64) -> Fate {
    let count = rates.len() as f64;
    let exponent = rates.iter().sum::<f64>() / count;
    let error =
        (rates.iter().map(|rate| (rate - exponent) * (rate - exponent)).sum::<f64>() / (count * (count - 1.0))).sqrt();
    let is_chaotic = exponent > STANDARD_ERRORS * error && exponent * interval > MIN_GROWTH && drift < CHAOTIC_DRIFT;
    let is_quasiperiodic =
        (exponent * interval).abs() < MIN_GROWTH && exponent > -STANDARD_ERRORS * error && drift < QUASIPERIODIC_DRIFT;
    if is_chaotic || is_quasiperiodic {
        Fate::Aperiodic { exponent }
    } else {
        Fate::Unresolved { reason: Reason::StillOscillates }
    }
}

use super::canvas::Canvas;
use super::flow::layout::{Link, arrange};
use super::geometry::{Area, Spot, hatching, length, spot};
use super::legend::{Entry, empty_corner, merged};
use super::marks::{self, Shape};
use super::measure::size_of;
use super::style::{BLACK, Pen, Style};
use super::ticks::Ticks;
use crate::random::Random;
use crate::results::plots::{Axis, Mark, Role, Text};

fn axis(low: f64, high: f64, log: bool) -> Axis {
    Axis { range: [low, high], log, title: Text::nothing() }
}

fn labels(axis: &Axis) -> String {
    Ticks::across(axis, 200.0).major.iter().map(|(_, label)| label.replace('$', "")).collect::<Vec<_>>().join(" ")
}

#[test]
fn ticks_are_round() {
    assert_eq!(labels(&axis(-0.31, 0.62, false)), "-0.2 0 0.2 0.4 0.6");
    assert_eq!(labels(&axis(0.5, 3e4, true)), "10^(0) 10^(1) 10^(2) 10^(3) 10^(4)");
    assert_eq!(labels(&axis(0.1, 3.0, true)), "0.1 0.2 0.5 1 2");
    assert_eq!(Ticks::across(&axis(0.0, 2e6, false), 200.0).title("y".into()), "y ($times 10^(6)$)");
}

#[test]
fn ticks_tell_their_own_value_and_never_touch() {
    let mut random = Random::new(0, "ticks");
    for _ in 0..2000 {
        let low = random.sign() * random.log_between(1e-9, 1e9);
        let axis = axis(low, low + low.abs() * random.log_between(1e-5, 1e3), false);
        let width = random.between(90.0, 400.0);
        let ticks = Ticks::across(&axis, width);
        assert!(!ticks.major.is_empty(), "{axis:?}");
        for (share, label) in &ticks.major {
            let value = label.trim_matches('$').parse::<f64>().unwrap() * libm::exp10(ticks.exponent.into());
            assert!((axis.share(value) - share).abs() < 1e-6, "{axis:?} {label}");
        }
        assert!(
            ticks.major.windows(2).all(|pair| (pair[1].0 - pair[0].0) * width > ticks.widest()),
            "{axis:?} {width}"
        );
    }
}

#[test]
fn hatching_covers_the_area_but_not_its_hole() {
    let square = |side: f64| Area::around(spot(50.0, 50.0), spot(side, side)).outline();
    let strokes = hatching(&[square(80.0), square(40.0)], Spot::towards(45.0), 0.5);
    let area = 0.5 * strokes.iter().map(|stroke| length(stroke)).sum::<f64>();
    assert!((area - 4800.0).abs() < 10.0, "{area}");
}

#[test]
fn a_legend_takes_a_corner_only_if_it_is_empty() {
    let pen = Pen::solid(BLACK, 1.0);
    let entries = [Entry { style: Style::Line(pen), markup: "prey".into(), rank: (0, 0) }];
    let mut canvas = Canvas::new(spot(200.0, 150.0));
    canvas.line(&[spot(0.0, 150.0), spot(200.0, 0.0)], pen);
    assert_eq!(empty_corner(&canvas, canvas.page, &entries).map(|(corner, _)| corner), Some(spot(0.0, 0.0)));
    canvas.lines(&[20.0, 180.0].map(|x| vec![spot(x, 0.0), spot(x, 150.0)]), pen);
    assert_eq!(empty_corner(&canvas, canvas.page, &entries), None);
    let other = Entry { markup: "orbit".into(), ..entries[0].clone() };
    assert_eq!(merged(&[entries.to_vec(), entries.to_vec()]), Some(entries.to_vec()));
    assert_eq!(merged(&[entries.to_vec(), vec![other]]), None);
}

#[test]
fn labels_of_crowded_points_stay_apart_and_in_the_frame() {
    let mut random = Random::new(0, "labels");
    for _ in 0..50 {
        let mut canvas = Canvas::new(spot(200.0, 150.0));
        let (frame, style) = (canvas.page, Style::of(&Mark::new(Role::Dot, Vec::new()), &[]));
        let shape = |_| {
            let paths = vec![vec![spot(random.between(0.0, 70.0), random.between(0.0, 50.0))]];
            Shape { role: Role::Dot, style, paths, label: "$E_1$".into() }
        };
        super::draw_shapes(&mut canvas, &(0..4).map(shape).collect::<Vec<_>>(), frame);
        let size = size_of("$E_1$");
        for (index, label) in canvas.labels.iter().enumerate() {
            assert!(frame.holds(Area::around(label.at, size)));
            assert!(canvas.labels[..index].iter().all(|other| !Area::around(other.at, size * 2.0).contains(label.at)));
        }
    }
}

#[test]
fn the_first_curves_differ_in_grey() {
    let dashes = |index: usize| {
        let mut canvas = Canvas::new(spot(20.0, 20.0));
        let style = Style::of(&Mark::new(Role::Curve { colour: 0, dash: index }, Vec::new()), &[]);
        marks::draw(&mut canvas, style, &[vec![spot(0.0, 0.0), spot(20.0, 20.0)]]);
        canvas.svg()
    };
    assert_eq!((0..6).map(dashes).collect::<std::collections::BTreeSet<_>>().len(), 6);
}

#[test]
fn a_chain_of_compartments_runs_left_to_right() {
    let links = [(0, 1), (1, 2), (2, 3), (3, 0)].map(|(from, to)| Link { from, to, strong: true });
    let places = arrange(&[None; 4], &links[..3]);
    assert!(places.windows(2).all(|pair| pair[1] - pair[0] == spot(1.0, 0.0)), "{places:?}");
    assert_eq!(arrange(&[None, Some(spot(7.0, 1.0)), None, None], &links)[1], spot(7.0, 1.0));
}

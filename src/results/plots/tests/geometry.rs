//! Partitions and paths, against shapes whose answers are known.

use crate::random::Random;
use crate::results::plots::data::{Axis, Point, Role, Text};
use crate::results::plots::partition::{Mesh, partition, zeros};
use crate::results::plots::paths::{distance_to_segment, trimmed};
use crate::results::plots::window::fitted;

fn unit_axes() -> [Axis; 2] {
    [0, 1].map(|_| Axis { range: [0.0, 1.0], log: false, title: Text::nothing() })
}

#[test]
fn a_disc_is_outlined_from_a_fraction_of_the_points() {
    let mut asked = 0;
    let outlines = partition(Mesh::costly(64), |[x, y]| {
        asked += 1;
        usize::from(libm::hypot(x - 0.5, y - 0.4) < 0.3)
    });
    let disc = outlines.iter().find(|outline| outline.class == 1).unwrap();
    assert!((disc.area() - std::f64::consts::PI * 0.09).abs() < 1e-3);
    assert!(disc.closed().iter().all(|[x, y]| (libm::hypot(x - 0.5, y - 0.4) - 0.3).abs() < 1e-3));
    assert!(asked < 65 * 65 / 2, "{asked}");
}

#[test]
fn the_classes_of_any_partition_fill_the_square() {
    let mut random = Random::new(0, "partitions");
    for _ in 0..30 {
        let sites: Vec<[f64; 2]> = (0..2 + random.below(6)).map(|_| [random.unit(), random.unit()]).collect();
        let nearest = |[x, y]: [f64; 2]| {
            let distance = |site: usize| libm::hypot(x - sites[site][0], y - sites[site][1]);
            (0..sites.len()).min_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap()
        };
        let total: f64 = partition(Mesh::costly(32), nearest).iter().map(|outline| outline.area()).sum();
        assert!((total - 1.0).abs() < 1e-9, "{sites:?}: {total}");
    }
}

#[test]
fn a_pole_is_not_a_zero() {
    let lines = zeros(Mesh::CHEAP, |[x, y]| (y - 0.25) / (x - 0.6));
    let far_from_the_pole = lines.iter().flatten().filter(|[_, y]| (y - 0.25).abs() > 0.01);
    assert!(!lines.is_empty() && far_from_the_pole.count() == 0);
}

#[test]
fn a_trimmed_path_is_in_view_and_close_to_all_of_the_original_that_is() {
    let mut random = Random::new(0, "paths");
    for _ in 0..30 {
        let [a, b, size] = [random.between(1.0, 9.0), random.between(1.0, 9.0), random.between(0.3, 1.5)];
        let point = |t: f64| [0.5 + size * libm::sin(a * t), 0.5 + size * libm::cos(b * t), 0.0];
        let path: Vec<Point> = (0..2000).map(|step| point(f64::from(step) / 1000.0)).collect();
        let parts = trimmed(&unit_axes(), Role::Level, &path);
        assert!(parts.iter().flatten().flatten().all(|value| (-1e-6..=1.0 + 1e-6).contains(value)));
        assert!(parts.iter().map(Vec::len).sum::<usize>() < 500);
        for point in path.iter().step_by(7).filter(|point| point[..2].iter().all(|value| (0.01..0.99).contains(value)))
        {
            let segments = parts.iter().flat_map(|part| part.windows(2));
            assert!(segments.into_iter().any(|ends| distance_to_segment(point, &ends[0], &ends[1]) < 3e-4));
        }
    }
}

#[test]
fn a_path_breaks_where_it_is_undefined() {
    let path = [[0.1, 0.1, 0.0], [0.2, 0.2, 0.0], [0.3, f64::NAN, 0.0], [0.4, 0.4, 0.0], [0.5, 0.5, 0.0]];
    assert_eq!(trimmed(&unit_axes(), Role::Level, &path).len(), 2);
}

#[test]
fn any_values_get_a_proper_axis() {
    let awkward = [0.0, -0.0, 1e-320, 1e-200, -3.0, 1.0, 1.0 + 1e-15, 1e200, f64::MAX, f64::INFINITY, f64::NAN];
    for (a, b, log) in awkward.iter().flat_map(|a| awkward.iter().flat_map(move |b| [(*a, *b, false), (*a, *b, true)]))
    {
        let axis = fitted([a, b], log, Text::nothing());
        assert!((axis.share(axis.value(0.3)) - 0.3).abs() < 1e-6, "{a} {b} {log}: {axis:?}");
    }
}

//! Divides the unit square by the class of each point, asking about as few points as it can.
//!
//! A coarse grid finds the edges between classes, and each edge is then followed through a fine grid and refined
//! by bisection. The cost grows with the length of the edges, and not with the area.

use std::collections::{BTreeMap, BTreeSet};

/// The class of what lies beyond the square.
const OUTSIDE: usize = usize::MAX;

#[derive(Clone, Copy)]
pub struct Mesh {
    pub coarse: i32,
    /// Fine cells along a coarse one.
    pub fine: i32,
    pub bisections: u32,
}

impl Mesh {
    /// For formulas.
    pub const CHEAP: Self = Self { coarse: 48, fine: 5, bisections: 8 };

    /// For a search or a simulation at each point.
    pub fn costly(resolution: usize) -> Self {
        Self { coarse: resolution.div_ceil(4) as i32, fine: 4, bisections: 4 }
    }
}

/// A closed curve with its class on the left.
pub struct Outline {
    pub class: usize,
    /// Each point with the class on the other side.
    points: Vec<([f64; 2], usize)>,
}

impl Outline {
    pub fn closed(&self) -> Vec<[f64; 2]> {
        self.points.iter().chain(self.points.first()).map(|(point, _)| *point).collect()
    }

    /// Negative for a hole.
    pub fn area(&self) -> f64 {
        self.closed().windows(2).map(|pair| pair[0][0] * pair[1][1] - pair[1][0] * pair[0][1]).sum::<f64>() / 2.0
    }

    /// Whether it surrounds enough of its class to be seen.
    pub fn is_visible(&self) -> bool {
        self.area() > 1e-5
    }

    /// The stretches along which it meets another class.
    pub fn against(&self, other: usize) -> Vec<Vec<[f64; 2]>> {
        let Some(gap) = self.points.iter().position(|&(_, beyond)| beyond != other) else { return vec![self.closed()] };
        let turned = [&self.points[gap..], &self.points[..gap]].concat();
        let runs = turned.split(|&(_, beyond)| beyond != other).filter(|run| run.len() > 1);
        runs.map(|run| run.iter().map(|(point, _)| *point).collect()).collect()
    }
}

type Node = [i32; 2];
/// From a node to its neighbour.
type Edge = (Node, Node);

/// Where an outline goes next: to another edge, perhaps through a point where several classes meet.
struct Link {
    to: Edge,
    through: Option<[f64; 2]>,
}

struct Grid<F> {
    mesh: Mesh,
    size: i32,
    class_at: F,
    classes: Vec<Option<usize>>,
    crossings: BTreeMap<Edge, [f64; 2]>,
}

pub fn partition(mesh: Mesh, class_at: impl FnMut([f64; 2]) -> usize) -> Vec<Outline> {
    let size = mesh.coarse * mesh.fine;
    let classes = vec![None; ((size + 1) * (size + 1)) as usize];
    let mut grid = Grid { mesh, size, class_at, classes, crossings: BTreeMap::new() };
    let seeds = grid.seeds();
    let mut links = grid.follow(seeds);
    let mut outlines = Vec::new();
    while let Some(mut edge) = links.keys().next().copied() {
        let mut outline = Outline { class: grid.class(edge.0), points: Vec::new() };
        while let Some(link) = links.remove(&edge) {
            let beyond = grid.class(edge.1);
            outline.points.push((grid.crossing(edge), beyond));
            outline.points.extend(link.through.map(|point| (point, beyond.min(grid.class(link.to.1)))));
            edge = link.to;
        }
        outlines.push(outline);
    }
    outlines
}

impl<F: FnMut([f64; 2]) -> usize> Grid<F> {
    fn position(&self, node: Node) -> [f64; 2] {
        node.map(|index| f64::from(index.clamp(0, self.size)) / f64::from(self.size))
    }

    /// Models are often degenerate on the frame and on the diagonal, so the grid is moved slightly off both.
    fn ask(&mut self, [x, y]: [f64; 2]) -> usize {
        (self.class_at)([1.0e-4 + x * (1.0 - 2.7e-4), 1.9e-4 + y * (1.0 - 3.1e-4)])
    }

    fn class(&mut self, node: Node) -> usize {
        if node.iter().any(|index| !(0..=self.size).contains(index)) {
            return OUTSIDE;
        }
        let slot = (node[1] * (self.size + 1) + node[0]) as usize;
        let class = self.classes[slot].unwrap_or_else(|| self.ask(self.position(node)));
        *self.classes[slot].insert(class)
    }

    /// A fine cell, named by its lower left corner, on each edge that the coarse grid sees, and one on the frame.
    fn seeds(&mut self) -> Vec<Node> {
        let Mesh { coarse, fine, .. } = self.mesh;
        let mut seeds = vec![[-1, 0]];
        for (line, cell, axis) in
            (0..=coarse).flat_map(|line| (0..coarse).flat_map(move |cell| [(line, cell, 0), (line, cell, 1)]))
        {
            let node = |step: i32| {
                if axis == 0 { [cell * fine + step, line * fine] } else { [line * fine, cell * fine + step] }
            };
            if self.class(node(0)) != self.class(node(fine)) {
                seeds.extend((0..fine).filter(|&step| self.class(node(step)) != self.class(node(step + 1))).map(node));
            }
        }
        seeds
    }

    /// Visits every cell that an edge passes through. A link leaves an edge whose first node is of its class.
    fn follow(&mut self, mut waiting: Vec<Node>) -> BTreeMap<Edge, Link> {
        let (mut links, mut seen) = (BTreeMap::new(), BTreeSet::new());
        while let Some([x, y]) = waiting.pop() {
            if !seen.insert([x, y]) {
                continue;
            }
            let corners = [[x, y], [x + 1, y], [x + 1, y + 1], [x, y + 1]];
            let side = |index: usize| (corners[index], corners[(index + 1) % 4]);
            let cut: Vec<usize> =
                (0..4).filter(|&index| self.class(side(index).0) != self.class(side(index).1)).collect();
            waiting.extend(cut.iter().map(|&index| [[x, y - 1], [x + 1, y], [x, y + 1], [x - 1, y]][index]));
            let through = (cut.len() > 2).then(|| self.junction(cut.iter().map(|&index| side(index)).collect()));
            for (rank, &index) in cut.iter().enumerate() {
                let (before, entry) = side(cut[(rank + cut.len() - 1) % cut.len()]);
                if self.class(entry) != OUTSIDE {
                    links.insert(side(index), Link { to: (entry, before), through });
                }
            }
        }
        links
    }

    /// Where the edges that enter a cell meet.
    fn junction(&mut self, mut edges: Vec<Edge>) -> [f64; 2] {
        edges.retain(|&(a, b)| self.class(a) != OUTSIDE && self.class(b) != OUTSIDE);
        let points: Vec<[f64; 2]> = edges.into_iter().map(|edge| self.crossing(edge)).collect();
        [0, 1].map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64)
    }

    fn crossing(&mut self, (a, b): Edge) -> [f64; 2] {
        let edge = (a.min(b), a.max(b));
        if let Some(&known) = self.crossings.get(&edge) {
            return known;
        }
        let classes = [self.class(a), self.class(b)];
        let mut ends = [self.position(a), self.position(b)];
        let middle = |ends: &[[f64; 2]; 2]| [0, 1].map(|axis| (ends[0][axis] + ends[1][axis]) / 2.0);
        for _ in 0..if classes.contains(&OUTSIDE) { 0 } else { self.mesh.bisections } {
            let class = self.ask(middle(&ends));
            // A third class is a sliver between the two, such as the points too near the edge to call.
            let Some(end) = classes.iter().position(|&known| known == class) else { break };
            ends[end] = middle(&ends);
        }
        *self.crossings.entry(edge).or_insert(middle(&ends))
    }
}

/// Where a function changes sign by passing through zero, and not through a pole.
pub fn zeros(mesh: Mesh, function: impl Fn([f64; 2]) -> f64) -> Vec<Vec<[f64; 2]>> {
    let sign = |point: [f64; 2]| match function(point) {
        value if value.is_nan() => 2,
        value => usize::from(value > 0.0),
    };
    let cell = 1.0 / f64::from(mesh.coarse * mesh.fine);
    // Across a pole the function is larger in the middle than a cell away on either side.
    let is_pole = |&[x, y]: &[f64; 2]| {
        let size = function([x, y]).abs();
        [[cell, 0.0], [0.0, cell]].iter().any(|[dx, dy]| {
            let (before, after) = (function([x - dx, y - dy]), function([x + dx, y + dy]));
            before * after < 0.0 && size > 2.0 * before.abs().max(after.abs())
        })
    };
    let outlines = partition(mesh, sign);
    let edges = outlines.iter().filter(|outline| outline.class == 1).flat_map(|outline| outline.against(0));
    edges
        .flat_map(|edge| edge.split(is_pole).filter(|run| run.len() > 1).map(<[_]>::to_vec).collect::<Vec<_>>())
        .collect()
}

//! The regular solids, and how they look when they have been turned.

use std::f64::consts::GOLDEN_RATIO as PHI;

use ibm2848_gam::graphic::Orders;

use super::page::polyline;

/// How far away the eye is, in radii.
const EYE: f64 = 4.0;

/// X is to the right, Y up, and Z towards the eye.
type Corner = [f64; 3];

#[derive(Debug, Clone)]
pub struct Polyhedron {
    corners: Vec<Corner>,
    edges: Vec<[usize; 2]>,
}

impl Polyhedron {
    /// The five regular solids, each at an angle that shows it well.
    pub fn all() -> [Self; 5] {
        [
            Self::of(&[[1.0, 1.0, 1.0], [0.0, 1.0 / PHI, PHI]], |_| true),
            Self::of(&[[0.0, 1.0, PHI]], |_| true),
            Self::cube(),
            Self::of(&[[1.0, 0.0, 0.0]], |_| true),
            Self::of(&[[1.0, 1.0, 1.0]], |[x, y, z]| x * y * z > 0.0),
        ]
    }

    pub fn cube() -> Self {
        Self::of(&[[1.0, 1.0, 1.0]], |_| true)
    }

    /// The corners are `seeds` with their signs changed and their axes rotated, and the edges join
    /// those that are nearest each other.
    fn of(seeds: &[Corner], is_wanted: impl Fn(Corner) -> bool) -> Self {
        let mut corners = Vec::new();
        for seed in seeds {
            let radius = distance(*seed, [0.0; 3]);
            for (signs, first) in (0..8).flat_map(|signs| (0..3).map(move |first| (signs, first))) {
                let sign = |axis: usize| if signs >> axis & 1 == 0 { 1.0 } else { -1.0 };
                let corner = [0, 1, 2].map(|axis| sign(axis) * seed[(first + axis) % 3] / radius);
                if is_wanted(corner) && !corners.contains(&corner) {
                    corners.push(corner);
                }
            }
        }
        let length = |&[a, b]: &[usize; 2]| distance(corners[a], corners[b]);
        let pairs = (0..corners.len()).flat_map(|a| (0..a).map(move |b| [a, b]));
        let shortest = pairs.clone().map(|pair| length(&pair)).fold(f64::MAX, f64::min);
        let edges = pairs.filter(|pair| length(pair) < shortest * 1.01).collect();
        let mut polyhedron = Self { corners, edges };
        polyhedron.turn([0.45, -0.3]);
        polyhedron
    }

    /// Moves its near side so far to the right, and then up, in radians.
    pub fn turn(&mut self, angles: [f64; 2]) {
        for (axis, (sin, cos)) in angles.map(f64::sin_cos).into_iter().enumerate() {
            for corner in &mut self.corners {
                let (across, near) = (corner[axis], corner[2]);
                (corner[axis], corner[2]) = (across * cos + near * sin, near * cos - across * sin);
            }
        }
    }

    /// Draws it in perspective. The orders are the same at any angle; only their data differs.
    pub fn draw<L>(&self, orders: &mut Orders<L>, (x, y): (i32, i32), radius: f64) {
        #[expect(clippy::cast_possible_truncation, reason = "no corner is far beyond the radius")]
        let project = |[right, up, near]: Corner| {
            let scale = radius * EYE / (EYE - near);
            (x + (right * scale).round() as i32, y + (up * scale).round() as i32)
        };
        for edge in &self.edges {
            polyline(orders, edge.map(|end| project(self.corners[end])));
        }
    }
}

fn distance(a: Corner, b: Corner) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1]).hypot(a[2] - b[2])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_solids_have_euclids_corners_and_edges() {
        let counts = Polyhedron::all().map(|solid| (solid.corners.len(), solid.edges.len()));
        assert_eq!(counts, [(20, 30), (12, 30), (8, 12), (6, 12), (4, 6)]);
    }
}

//! Seeded studies as a hurried user would write them: a smooth solution, a few coarse levels, and all five norms.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// What a study refines.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Refined {
    H,
    Dt,
    K,
    R,
}

#[derive(Clone, Debug)]
pub struct Hurried {
    pub refined: Refined,
    pub is_solid: bool,
    pub u: String,
    /// The rest of `[problem]`, then `[fixed]` and `[refine]`.
    pub tables: String,
    /// The degrees where they are fixed.
    pub k: usize,
    pub r: usize,
}

pub const ALL_NORMS: &str = r#"norms = ["triple", "triple_discrete", "energy_final", "h1_final", "l2_final"]"#;

const IN_TIME: [&str; 8] =
    ["sin(t^2)", "sin(A*t + 1)", "cos(A*t)", "exp(-A*t)", "exp(t)", "t^2*exp(-t)", "1/(1 + t)", "sin(pi*t)"];
const IN_SPACE: [&str; 8] = [
    "sin(pi*x)*sin(pi*y)",
    "sin(2*pi*x)*sin(pi*y)",
    "exp(x)*cos(B*y)",
    "sin(B*x + C*y)",
    "x*(1 - x)*y*(1 - y)*exp(x + y)",
    "1/(2 + x + y)",
    "exp(-B*((x - 0.4)^2 + (y - 0.6)^2))",
    "cos(B*x)*cos(C*y)",
];
const IN_BOTH: [&str; 3] = ["sin(B*x + C*y - A*t)", "exp(-t*x)*cos(B*y + t)", "cos(A*t + x*y)"];

struct Dice(ChaCha8Rng);

impl Dice {
    fn between(&mut self, least: usize, most: usize) -> usize {
        least + self.0.next_u32() as usize % (most - least + 1)
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.between(0, options.len() - 1)]
    }

    fn solution(&mut self, is_solid: bool) -> String {
        let mut u = match self.between(0, 3) {
            0 => self.pick(&IN_BOTH).to_owned(),
            _ => format!("{} * {}", self.pick(&IN_TIME), self.pick(&IN_SPACE)),
        };
        for name in ["A", "B", "C"] {
            u = u.replace(name, self.pick(&["1", "1.5", "2", "3", "4"]));
        }
        if is_solid { format!("{u} * {}", self.pick(&["sin(pi*z)", "cos(z)", "exp(z)"])) } else { u }
    }

    /// The cells along a side at each level.
    fn sides(&mut self, is_solid: bool) -> Vec<usize> {
        let ladders: &[&[usize]] = match is_solid {
            true => &[&[1, 2, 4], &[2, 3, 4], &[1, 2, 3, 4], &[2, 3, 4, 5]],
            false => &[
                &[1, 2, 4, 8, 16],
                &[2, 4, 8, 16],
                &[3, 6, 12],
                &[2, 4, 6, 8, 10, 12],
                &[2, 3, 4, 6, 8, 12],
                &[4, 8, 12, 16],
            ],
        };
        let ladder = self.pick(ladders);
        ladder[..self.between(3, ladder.len())].to_vec()
    }
}

fn mesh(family: &str, side: usize) -> String {
    let size = match family {
        "voronoi" => side * side + 1,
        "voronoi3d" => side * side * side + 1,
        _ => side,
    };
    format!("{family}:{size}")
}

impl Hurried {
    /// One study in six is in three dimensions.
    pub fn new(seed: u64) -> Self {
        let mut dice = Dice(ChaCha8Rng::seed_from_u64(seed));
        let is_solid = dice.between(0, 5) == 0;
        let family = match is_solid {
            true => dice.pick(&["cubes", "tetrahedra", "voronoi3d"]),
            false => dice.pick(&["squares", "triangles", "voronoi", "nonconvex", "hanging"]),
        };
        let u = dice.solution(is_solid);
        let problem =
            format!("nu = {}\nT = {}", dice.pick(&[0.0, 0.1, 1.0, 1.0, 3.0, 10.0]), dice.pick(&[0.5, 1.0, 1.0, 2.0]));
        let refined = dice.pick(&[Refined::H, Refined::H, Refined::Dt, Refined::Dt, Refined::K, Refined::R]);
        let one_mesh = mesh(family, if is_solid { 2 } else { dice.between(2, 5) });
        let (steps, levels) = (dice.pick(&[2, 4, 5, 10]), dice.between(3, if is_solid { 4 } else { 6 }));
        let degrees: Vec<usize> = (1..=levels).collect();
        let low = dice.between(1, if is_solid && refined == Refined::H { 2 } else { 3 });
        let high = dice.between(2, if is_solid { 3 } else { 5 });
        let (k, r) = if matches!(refined, Refined::H | Refined::K) { (low, high) } else { (high, low) };
        let (fixed, refine) = match refined {
            Refined::H => {
                let meshes: Vec<String> = dice.sides(is_solid).into_iter().map(|side| mesh(family, side)).collect();
                (format!("k = {k}\nr = {r}\nsteps = {steps}"), format!("mesh = {meshes:?}"))
            }
            Refined::Dt => {
                let first = dice.between(1, 4);
                let counts: Vec<usize> = (0..levels).map(|level| first << level).collect();
                (format!("mesh = {one_mesh:?}\nk = {k}\nr = {r}"), format!("steps = {counts:?}"))
            }
            Refined::K => (format!("mesh = {one_mesh:?}\nr = {r}\nsteps = {steps}"), format!("k = {degrees:?}")),
            Refined::R => (format!("mesh = {one_mesh:?}\nk = {k}\nsteps = {steps}"), format!("r = {degrees:?}")),
        };
        Self { refined, is_solid, u, tables: format!("{problem}\n\n[fixed]\n{fixed}\n\n[refine]\n{refine}"), k, r }
    }

    /// The study file, with these lines under `[check]`.
    pub fn text(&self, check: &str) -> String {
        format!("[problem]\nu = \"{}\"\n{}\n\n[check]\n{check}\n", self.u, self.tables)
    }
}

//! The models that the benchmark times.

/// Hastings and Powell's food chain, on a stable cycle.
pub const FOOD_CHAIN: &str = r#"
states = { x.initial = 0.8, y.initial = 0.2, z.initial = 8 }
parameters = { a1 = 5, b1 = 2.2, a2 = 0.1, b2 = 2, d1 = 0.4, d2 = 0.01 }

[equations]
x = "x*(1 - x) - a1*x*y/(1 + b1*x)"
y = "a1*x*y/(1 + b1*x) - a2*y*z/(1 + b2*y) - d1*y"
z = "a2*y*z/(1 + b2*y) - d2*z"
"#;

/// Relaxation oscillations.
pub const VAN_DER_POL: &str = r#"
equations = { x = "y", y = "mu*(1 - x^2)*y - x" }
states = { x = { initial = 2, range = [-inf, inf] }, y = { initial = 0, range = [-inf, inf] } }
parameters.mu = 1000
"#;

/// The claim needs every interior equilibrium of each sample, found with no formula and classified.
pub const SWEEP: &str = r#"
equilibria.E.where = "x1 > 0 and x2 > 0 and x3 > 0"
claims.upper-root-repels = { given = "E.x3 + H > b/c*sqrt(r*H/(W*e))", then = "unstable(E)" }

[equations]
x1 = "r*x1*(1 - x1/W) - c*x2*x1"
x2 = "x2*(-a + k*b*x3/(H + x3) + k*c*x1)"
x3 = "x3*(e - b*x2/(H + x3))"

[parameters]
a = { value = 0.9, range = [0.1, 4] }
b = { value = 1, range = [0.5, 3] }
c = { value = 1, range = [0.1, 3] }
e = { value = 0.5, range = [0.2, 1.5] }
r = { value = 2, range = [0.5, 8] }
W = { value = 1, range = [0.5, 2] }
k = { value = 1, range = [0.5, 1.5] }
H = { value = 1, range = [0.5, 8] }
"#;

/// An epidemic in a ring of patches, with two states for each.
pub fn patches(count: usize) -> String {
    let mut study =
        "states.I0.initial = 0.01\nparameters = { beta = 0.3, gamma = 0.1, mu = 0.02, m = 0.01 }\n".to_owned();
    for here in 0..count {
        let (left, right) = ((here + count - 1) % count, (here + 1) % count);
        let infection = format!("beta*S{here}*(I{here} + m*(I{left} + I{right}))");
        study += &format!("equations.S{here} = \"mu - {infection} - mu*S{here}\"\n");
        study += &format!("equations.I{here} = \"{infection} - (gamma + mu)*I{here}\"\n");
    }
    study
}

/// A predator and its prey, with this many different claims about stability.
pub fn with_claims(count: usize) -> String {
    let mut study = r#"
equations = { x = "r*x*(1 - x/K) - c*x*y", y = "y*(c*x - d)" }
parameters = { r = 1, K = 2, c = 1, d = 0.5 }
equilibria.E.where = "x > 0 and y > 0"
"#
    .to_owned();
    for index in 0..count {
        study += &format!("claims.c{index} = {{ given = \"c*K > (1 + {index}/{count})*d\", then = \"stable(E)\" }}\n");
    }
    study
}

pub fn scenario(index: usize) -> String {
    format!("scenarios.other.set.r = \"2 + {index}/100\"\n")
}

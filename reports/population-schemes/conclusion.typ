= Conclusion
<% set study = "logistic" %>

One idea runs through the five models: a species persists if it can grow while it is rare.
<<= assuming("eigenvalue(E0, a)", study="logistic", claims=["zero-unstable"]) =>>[For a single species that rate is $a$, and it is always positive.]
<<= assuming(claims=["verhulst/prey-only-jacobian"]) =>>[For a predator it is positive when the habitat carries more prey than the predator needs.]
<<= assuming(claims=["competition/first-jacobian", "competition/second-jacobian"]) =>>[For a competitor it is positive when the resident harms itself more than it harms the newcomer.]
<<= assuming(claims=["two-predators/first-invasion", "two-predators/second-invasion", "two-predators/no-mutual-invasion", "two-predators/E4.solves", "two-predators/E4-always-a-saddle"]) =>>[In the last model the two rates $rho_2$ and $rho_3$ are never positive together, and the only equilibrium with both predators is a saddle.]

<<= assuming(claims=["lotka-volterra/first-integral", "lotka-volterra/centre-stable", "verhulst/coexistence-attracts", "verhulst/large-e-starves-predators"]) =>>[
  Self-limitation is what makes a balance robust. Without it, the predator and prey of Lotka and Volterra keep whatever cycle they are given. With the least crowding among the prey, every such cycle dies away.
]

<<= assuming(claims=["logistic/*", "lotka-volterra/*", "verhulst/*", "competition/*", "two-predators/*"]) =>>[
  Most of the original's statements @kouagou pass our tests. Those that do not are of three kinds. Some are single symbols, which may be faults of our copy. Some claim a threshold or an axis along with the region beside it. The rest extend an observation too far: a small population is taken for an extinct one, and an argument for two species is carried over to three. The slip of a sign in the last Jacobian changes the eigenvalues and leaves the conclusion intact.
]

The comparison of schemes teaches the same lesson as the crowded prey. A plot shows two or three digits, so curves that coincide, or that touch an axis, should be measured before they are called equal.

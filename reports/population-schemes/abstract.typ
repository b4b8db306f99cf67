<% set study = "logistic" -%>
Five models of population dynamics are studied in order of size: logistic growth, the predator and prey of Lotka and Volterra, the same pair with crowding among the prey, two competitors, and two predators that share one prey. For each we find the equilibria, decide their stability and simulate. The largest model then serves to compare five fixed-step schemes with an adaptive solver.

We follow the project report of Kouagou and Balogoun section by section, and test its statements by computation.
<<= assuming(claims=["logistic/*", "lotka-volterra/*", "verhulst/*", "competition/*", "two-predators/*"]) =>>[Its main picture stands.]
Three points need amending:
<<= assuming(claims=["verhulst/origin-stable-for-large-e-corrected", "verhulst/prey-alone-vanish-corrected"]) =>>[crowding never makes extinction of the prey stable;]
<<= assuming(claims=["two-predators/E2-stable", "two-predators/E2-invaded", "two-predators/E3-stable", "two-predators/E3-invaded"]) =>>[an equilibrium with one predator is stable only if the other cannot invade it;]
<<= assuming(claims=["two-predators/E4-jacobian-entry-1-2-corrected", "two-predators/E4-eigenvalues-corrected", "two-predators/E4-unstable"]) =>>[and a sign in the Jacobian at the interior equilibrium changes the printed eigenvalues, though not the instability that they show.]
<<= assuming(claims=["two-predators/E4.solves", "two-predators/interior-exists", "two-predators/E4-always-a-saddle"]) =>>[We add that the two predators can never share a stable equilibrium.]

<% from "shared.typ" import insects, pests -%>
<% set study = "three-species" -%>
Can spiders protect a vineyard, and does a wood beside it help them? <<= assuming(insects, pests) =>>[We study a model in which one predator hunts two prey: woodland insects, which limit their own numbers, and vineyard pests, which do not.] We follow the master's thesis of Fatima Mahroug section by section, with proofs of our own, and test its theorems and formulas by computation.

<<= assuming(claims=["woodland/global-stability-corrected", "woodland/spiders-die-out"]) =>>[In the wood alone the populations always settle.]
<<= assuming(claims=["vineyard/coexistence-unstable", "vineyard/oscillating-coexistence-corrected"]) =>>[In the vineyard alone they never do, because the spiders become sated.]
<<= assuming(claims=["E3-stable"]) =>>[With both habitats, the spiders can eliminate a small infestation if the wood feeds enough of them.]
<<= assuming(claims=["quadratic", "two-equilibria", "upper-root-never-stable"]) =>>[There may also be up to two equilibria at which all three species live together, and only the one with fewer pests can be stable.]

<<= assuming(claims=["cases-are-exhaustive", "case-1-unique", "case-2-exists", "two-equilibria", "case-4-exists", "balance"]) =>>[The long analysis of these equilibria in the thesis is confirmed, and we read all its cases from one concave curve.]
<<= assuming(claims=["woodland/global-stability", "woodland/global-stability-corrected", "vineyard/oscillating-coexistence", "vineyard/oscillating-coexistence-corrected", "three-species/figure-4-7-keeps-oscillating-corrected"]) =>>[Three conclusions need amending. Global stability in the wood holds on the open quadrant only; the oscillations in the vineyard widen without end; and an orbit that looks periodic is a slowly damped spiral.]
<<= assuming(claims=["hopf-in-c"]) =>>[We also locate the Hopf bifurcations that the thesis leaves for later work.]
<<= assuming(claims=["hopf-in-c", "hopf-in-c-low", "hopf-in-b", "hopf-in-r", "hopf-in-a"]) =>>[Those near its last example are subcritical, so their cycles mark the limit of control.]
<<= assuming(claims=["hopf-supercritical"]) =>>[At other values the bifurcation is supercritical, and the three species can oscillate for ever.]

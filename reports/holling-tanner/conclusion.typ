= Conclusion
<% from "forms.typ" import prey, predator, bottom, middle, top %>
<% set study = "planar" %>

<<= assuming(prey, predator, claims=["theorem-2-3-2"]) =>>[In both models, the first thing to ask is whether a species can grow when it is rare. The predator with other food always can, so the danger falls on the species that it eats. In the two-species model the prey invades when $a e_2 < e_1$, and the system is then permanent.] <<= assuming(bottom, middle, top, study="food-chain", claims=["case-2", "invasion-gives-interior"]) =>>[In the chain the middle predator invades when $c slash (1 + a) > b + p r slash (d q)$, and there is then an equilibrium with all three species.] <<= assuming(claims=["predator-only-is-stable", "food-chain/case-1"]) =>>[Each inequality fails when the other food, $e_2$ or $r$, is plentiful enough. To feed a predator is therefore to put its prey at risk, though nothing in their encounters has changed.]

<<= assuming(prey, predator, claims=["lemma-2-3-5-b", "theorem-2-4-2"]) =>>[The saturating response adds two effects. A population that is numerous enough sates its enemy, and may persist where it could not invade; the outcome then depends on the start, and a collapse is hard to reverse. And a population held far below its carrying capacity tends to oscillate. In the two-species model, shelter for the prey or a quick predator prevents this: there is no cycle if $b + e_1 >= 1$.]

<<= assuming(claims=["planar/*", "food-chain/*", "plane-xy/*", "plane-xz/*"]) =>>[Most of the thesis @khiat is confirmed, and most of the faults are misprints or slips that reach no theorem. A reader who builds on it should make four changes.]

+ <<= assuming(claims=["theorem-2-4-4", "theorem-2-4-4-corrected", "figure-2-4"]) =>>[@claim:planar:theorem-2-4-4 needs the hypothesis $a e_2 < e_1$, and the values of @claim:planar:figure-2-4 do not give a cycle.]
+ <<= assuming(study="food-chain", claims=["theorem-3-3-5-pitchfork-corrected", "theorem-3-3-5-transcritical-corrected"]) =>>[In Theorem 3.3.5 [thesis] the case $r = d$ is transcritical. A pitchfork requires $p (r - d) slash (q d^2) = a c slash (1 + a)^3$.]
+ <<= assuming(study="food-chain", claims=["equal-interior-exists-corrected", "quadratic-interior-exists-corrected"]) =>>[The interior equilibria (3.26) and (3.28) exist only when the middle predator can invade.]
+ <<= assuming(study="food-chain", claims=["theorem-3-3-6", "theorem-3-3-6-as-meant"]) =>>[@claim:food-chain:theorem-3-3-6 should be withdrawn. It is false as printed, and empty once its misprint is mended.]

Our verdicts have limits of their own. They cover the stated ranges of the parameters, and those about cycles and global attraction rest on simulation. The general theorems that the thesis quotes, and most intermediate lines of its own proofs, were not tested by computation. In our proofs the calculations were tested, but not the reasoning that joins them. A fault that we report in a formula may belong to our copy of the text and not to the original.

Three questions remain. We have not shown that the cycle of @claim:planar:theorem-2-4-4-corrected, is unique. We have not proved that the chain is permanent whenever its middle predator can invade. And a true criterion for the global stability of its interior equilibrium is still wanted. <<= assuming(claims=["food-chain/no-lyapunov"]) =>>[By @claim:food-chain:no-lyapunov, it will need another kind of Lyapunov function.]

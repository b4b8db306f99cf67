= Conclusion

In both models, the first thing to ask is whether a species can grow when it is rare. The predator with other food always can, so the danger falls on the species that it eats. In the two-species model the prey invades when $a e_2 < e_1$, and the system is then permanent. In the chain the middle predator invades when $c slash (1 + a) > b + p r slash (d q)$, and there is then an equilibrium with all three species. Each inequality fails when the other food, $e_2$ or $r$, is plentiful enough. To feed a predator is therefore to put its prey at risk, though nothing in their encounters has changed.

The saturating response adds two effects. A population that is numerous enough sates its enemy, and may persist where it could not invade; the outcome then depends on the start, and a collapse is hard to reverse. And a population held far below its carrying capacity tends to oscillate. In the two-species model, shelter for the prey or a quick predator prevents this: there is no cycle if $b + e_1 >= 1$.

Most of the thesis @khiat is confirmed, and most of the faults are misprints or slips that reach no theorem. A reader who builds on it should make four changes.

+ Theorem 2.4.4 needs the hypothesis $a e_2 < e_1$, and the values of its Figure 2.4 do not give a cycle.
+ In Theorem 3.3.5 the case $r = d$ is transcritical. A pitchfork requires $p (r - d) slash (q d^2) = a c slash (1 + a)^3$.
+ The interior equilibria (3.26) and (3.28) exist only when the middle predator can invade.
+ Theorem 3.3.6 should be withdrawn. It is false as printed, and empty once its misprint is mended.

Our verdicts have limits of their own. They cover the stated ranges of the parameters, and those about cycles and global attraction rest on simulation. The general theorems that the thesis quotes, its scalings and most intermediate lines of its proofs were not tested by computation. A fault that we report in a formula may belong to our copy of the text and not to the original.

Three questions remain. We have not shown that the cycle of Theorem 2.4.4 is unique. We have not proved that the chain is permanent whenever its middle predator can invade. And a true criterion for the global stability of its interior equilibrium is still wanted; by Proposition 3.G, it will need another kind of Lyapunov function.

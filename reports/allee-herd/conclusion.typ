= Conclusion

Three features of these models work against a small herd. It breeds too slowly to replace its losses, nearly all of it is exposed at the edge, and its predators, having other food, do not decline with it. Under either law of growth, the loss of the prey is therefore a stable outcome, reached in finite time and not undone by the return of a few animals.

The law of growth decides what else can happen. Without a carrying capacity, predators cannot hold a healthy herd at a stable equilibrium, and only the disease can. With one, a rich enough habitat supports a large healthy herd, which the predators shield from infection by removing the sick. In our examples that herd can be lost in three ways: by a disturbance that takes it past a saddle, by a decline of the habitat past a fold, or by waves of disease. In none of them does it first have to sink gradually to the Allee threshold.

The thesis @thesis finds the right equilibria, and rightly shows that those without predators are unstable. A reader who builds on it should make four changes.

+ Theorems 14 and 21 should say that $E_1$ is asymptotically stable.
+ Theorem 17 should say that $E_4$ is a saddle. Figure 3.2 cannot show a stable $E_4$ of system @eq:linear-growth.
+ The first entry of each Jacobian needs mending, and Theorem 24 is true with the mended entry.
+ Theorems 12 and 19 list kinds of equilibrium and do not count them, and $E_4$ in the first needs $r > C_(s s)$.

Our verdicts have limits of their own. They cover the stated ranges of the parameters, and those about basins rest on simulation. We could not try the values (2.9) to (2.11), and have seen none of the original figures. A fault that we report in a formula may belong to our copy and not to the original, and the missing pages may well contain some of @ch:survival.

Three questions remain. We have no general criterion for the existence or stability of $E_*$. We have not determined how the cycle of the logistic model ends. And that model gives prey and predators the same capacity; with two, one could ask separately what it does to improve the pasture and to feed the predators.

<% from "forms.typ" import prey, disease, predators, formulas, extinction, invasion -%>
<% set study = "logistic-growth" -%>
= Conclusion

<<= assuming(claims=extinction + prey + predators) =>>[Three features of these models work against a small herd. It breeds too slowly to replace its losses, nearly all of it is exposed at the edge, and its predators, having other food, do not decline with it. Under either law of growth, the loss of the prey is therefore a stable outcome, reached in finite time and not undone by the return of a few animals.]

The law of growth decides what else can happen. <<= assuming("exists(Es) and stable(Es)", study="linear-growth", scenario="figure-3-3", claims=["theorem-15", "theorem-17-corrected"]) =>>[Without a carrying capacity, predators cannot hold a healthy herd at a stable equilibrium, and only the disease can.] <<= assuming("exists(E4) and stable(E4_high)", scenario="figure-3-4-right", claims=disease) =>>[With one, a rich enough habitat supports a large healthy herd, which the predators shield from infection by removing the sick.] In our examples that herd can be lost in three ways: <<= assuming("saddle(E4_low)", "attracts(E1)", scenario="figure-3-4-right", start=2) =>>[by a disturbance that takes it past a saddle,] <<= assuming("not exists(E4)", scenario="figure-3-4-left") =>>[by a decline of the habitat past a fold,] <<= assuming("unstable(Es)", "attracts(E1)", scenario="collapse", start=1) =>>[or by waves of disease.] <<= assuming("E4_low.S > A", scenario="figure-3-4-right") =>>[In none of them does it first have to sink gradually to the Allee threshold.]

<<= assuming(claims=formulas + invasion) =>>[The thesis @thesis finds the right equilibria, and rightly shows that those without predators are unstable.] A reader who builds on it should make four changes.

+ <<= assuming(claims=extinction) =>>[@claim:linear-growth:theorem-14 and @claim:logistic-growth:theorem-21 should say that $E_1$ is asymptotically stable.]
+ <<= assuming(claims=["linear-growth/theorem-17-corrected"]) =>>[@claim:linear-growth:theorem-17 should say that $E_4$ is a saddle. @claim:linear-growth:figure-3-2 cannot show a stable $E_4$ of system @eq:linear-growth.]
+ <<= assuming(claims=["linear-growth/jacobian-11", "jacobian-11", "theorem-24"]) =>>[The first entry of each Jacobian needs mending, and @claim:logistic-growth:theorem-24 is true with the mended entry.]
+ <<= assuming(claims=["linear-growth/theorem-12-count", "theorem-19-count", "linear-growth/theorem-12-e4-corrected"]) =>>[Theorems 12 and 19 [thesis] list kinds of equilibrium and do not count them, and $E_4$ in the first needs $r > C_(s s)$.]

Our verdicts have limits of their own. They cover the stated ranges of the parameters, and those about basins rest on simulation. We could not try the values (2.9) to (2.11), and have seen none of the original figures. A fault that we report in a formula may belong to our copy and not to the original, and the missing pages may well contain some of @ch:survival.

Three questions remain. We have no general criterion for the existence or stability of $E_*$. <<= assuming("bounded() and not converges()", scenario="waves", start=1) =>>[We have not determined how the cycle of the logistic model ends.] <<= assuming(claims=["prey-form", "predator-form"]) =>>[And that model gives prey and predators the same capacity; with two, one could ask separately what it does to improve the pasture and to feed the predators.]

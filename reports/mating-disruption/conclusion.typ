= Conclusion
<% from "premises.typ" import natural_state, first_threshold, second_threshold, trapping, everything %>
<% set study = "control" %>

We can now answer the three questions of the introduction.

<<= assuming(claims=natural_state + first_threshold) =>>[
  There is a dose below which an established pest is not harmed. Males have capacity to spare, and until the lure exceeds
  $Y_p^*$ it only absorbs that surplus. At the reference values and without trapping, this dose is worth
  <<= value("Yp_star", set={"alpha": 0}) =>> calling females, against the <<= value("Y_star") | digits(3) =>> that call in the
  natural population.
]

<<= assuming(claims=first_threshold + second_threshold + ["theorem-8a", "theorem-10a", "auxiliary/lower-equilibrium-rises"]) =>>[
  One dose can succeed against a small population and fail against a large one. Any lure makes extinction locally stable,
  and the population that it is sure to remove grows with its strength. To remove an established pest that breeds well, the
  lure must pass $Y_p^(**)$, which at the reference values is <<= value("Yp_2star/Yp_star") | digits(3) =>> times the first
  threshold.
]
<<= assuming("I_star > I_tangent", "Yp_2star > 5*Yp_star", claims=second_threshold) =>>[
  Disruption is thus far cheaper as a prevention than as a cure.
]

<<= assuming(claims=trapping) =>>[
  Killing the males that the lure attracts divides every threshold by $1 + alpha slash mu_M$. The gain is greatest for species
  whose males live long.
]

<<= assuming(claims=everything) =>>[
  The recomputation supports the main results of the thesis, with three qualifications. The statements of global
  stability must leave out the populations that cannot breed. @claim:control:theorem-8c needs the condition $I^* > I_T$,
  which holds whenever
  $R_0 >= 2$; where it fails, the first threshold already removes the positive equilibria. And the thesis concludes that
  extinction is certain above $Y_p^(**)$, whereas its theorems reach only down to $hat(Y)_p^(**)$. @prop:no-trap fills
  that gap when there is no trapping. With trapping we have no proof, and the numerical evidence is as follows.
]

<<= theorem("conclusion", title="Conclusion of the thesis", name="extinction", notes=false) =>>[
  Under @eq:viable and @eq:abundant, if $Y_p > Y_p^(**)$, then TE is globally asymptotically stable for model @eq:control.
]

<<= assuming(claims=["conclusion", "figure-3-4-lower", "figure-3-4-upper"]) =>>[
  A proof of this statement for $alpha > 0$, and of the stability of the two branches, would complete the analysis.
]
The model itself leaves out much that matters in a field.
<<= assuming(claims=["form"]) =>>[
  Its lure never fades, its rates know no seasons, and its crop is closed. The
  last assumption is the most serious, since a female that arrives already fertilised is beyond the reach of any lure. The
  thresholds found here are best read as those of an isolated crop, such as a greenhouse.
]

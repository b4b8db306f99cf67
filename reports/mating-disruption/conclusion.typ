= Conclusion
<% set study = "control" %>

We can now answer the three questions of the introduction.

There is a dose below which an established pest is not harmed. Males have capacity to spare, and until the lure exceeds
$Y_p^*$ it only absorbs that surplus. For the fruit fly without trapping, this dose is worth
<<= value("Yp_star", set={"alpha": 0}) =>> calling females, against the <<= value("Y_star") | digits(3) =>> that call in the
natural population.

One dose can succeed against a small population and fail against a large one. Any lure makes extinction locally stable,
and the population that it is sure to remove grows with its strength. To remove an established pest that breeds well, the
lure must pass $Y_p^(**)$, which for the fruit fly is <<= value("Yp_2star/Yp_star") | digits(3) =>> times the first
threshold. Disruption is thus far cheaper as a prevention than as a cure.

Killing the males that the lure attracts divides every threshold by $1 + alpha slash mu_M$. The gain is greatest for species
whose males live long.

The recomputation supports the main results of the thesis, with three qualifications. The statements of global stability
must leave out the populations that cannot breed. Theorem 8(c) needs the condition $I^* > I_T$, which holds whenever
$R_0 >= 2$; where it fails, the first threshold already removes the positive equilibria. And the thesis concludes that
extinction is certain above $Y_p^(**)$, whereas its theorems reach only down to $hat(Y)_p^(**)$. @prop:no-trap fills that gap
when there is no trapping. With trapping we have no proof, and the numerical evidence is as follows.

<<= theorem("conclusion", title="Conclusion of the thesis", name="extinction", notes=false) =>>[
  Under @eq:viable and @eq:abundant, if $Y_p > Y_p^(**)$, then TE is globally asymptotically stable for model @eq:control.
]

A proof of this statement for $alpha > 0$, and of the stability of the two branches, would complete the analysis. The model
itself leaves out much that matters in a field. Its lure never fades, its rates know no seasons, and its crop is closed. The
last assumption is the most serious, since a female that arrives already fertilised is beyond the reach of any lure. The
thresholds found here are best read as those of an isolated crop, such as a greenhouse.

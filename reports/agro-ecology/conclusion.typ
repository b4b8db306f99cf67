= Conclusions and perspectives

The wood decides what the spiders can do for the vineyard. Alone with the pest, they cannot hold it at any level, and the two swing ever more widely or the pest escapes. A wood gives them a second food, and one that regulates itself. If it supports more than $e H slash b$ spiders, a small infestation dies out. If it supports fewer, the three species may still settle at $E_4^-$. Neither kind of control need survive a large outbreak, which can overwhelm a sated predator.

The thesis ends with a question about periodic solutions, which computation lets us take some way further.

== An orbit that looks periodic

<% with scenario = "figure-4-7" %>
Its last figure shows the orbit of <<= start(1) =>>, the only start that it gives, for set G: <<= values() =>>. The thesis sees a periodic solution in it, and over a few turns the orbit does pass for one. A longer run shows the difference (@fig:three-species:slow-spiral).

<<= theorem("figure-4-7-keeps-oscillating", title="Conclusion of the thesis, on its Figure 4.7", notes=false) =>>[
  In set G, the orbits that start in a small box about $(1, 3, 1)$ do not all settle at $E_4^-$.
][
  Every orbit that starts in this box tends to $E_4^-$.
]

<% if value("exists(E4m)") %>
The equilibrium $E_4^- = <<= point("E4m") =>>$ is <<= kind("E4m") =>>, with the eigenvalues <<= eigenvalues("E4m") =>>.
<%- if value("stable(E4m) and focus(E4m) and at(E4m, M1*M2 < 1.2*M0)") %>
The real part of the complex pair is so small that each turn is almost a copy of the last.
<%- endif %>
<% endif %>

<<= figure("slow-spiral") =>>[Set G: the orbit of <<= start(1) =>>. (a) In space, up to $t = 200$. (b) The vineyard insects over a much longer time.]

<% for cycle in cycles() %>
The thesis is right, all the same, that a periodic solution is near. We find one of period <<= cycle.period | digits(5) =>>, on which $x_3$ ranges from <<= cycle.min.x3 | digits(3) =>> to <<= cycle.max.x3 | digits(3) =>>. Its Floquet multipliers, the factors by which small deviations change in one turn, are <<= cycle.multipliers =>>, so it is <<= cycle.stability =>>.
<%- if not cycle.stable %>
Orbits inside it spiral inwards, and those outside spiral away (@fig:three-species:unstable-cycle). No simulation would come to rest on it. It measures instead how large a swing the community can absorb.
<%- endif %>
<% endfor %>
<% endwith %>

<% with scenario = "unstable-cycle" %>
<<= figure("unstable-cycle") =>>[Set G: the periodic orbit and two neighbours. One starts inside it and one outside, and all are projected on the plane of spiders and pests.]
<% endwith %>

== The Hopf bifurcations

<% with scenario = "figure-4-7" %>
Such a cycle is born where $M_1 M_2 = M_0$. The thesis names the predation rates $c$ and $b$, and the growth rate $r$, as the parameters that govern the stability of coexistence. We vary each in turn from set G, and the death rate $a$ as well.

<% for name, low, high in [["c", 0.1, 0.28], ["b", 1, 1.4], ["r", 0.8, 1.2], ["a", 0.15, 0.25]] -%>
- For $<<= low =>> <= <<= maths(name) =>> <= <<= high =>>$ there is
<%- for point in bifurcations(name, low, high) if point.kind == "hopf" %><% if not loop.first %> and<% endif %> <<= point.name =>> at $<<= maths(name) =>> = <<= point.value | digits(6) =>>$<% else %> no Hopf point<% endfor %>.
<% endfor %>

<<= theorem("stability-window", title="Observation 4.C", notes=false) =>>[
  With the other values of set G, the equilibrium $E_4^-$ is stable exactly when $c$ lies between its two Hopf points.
]

So the spiders must hunt in the wood, but not too well (@fig:three-species:hopf). If they take too little there, the wood hardly damps them. If they take too much, they thin out the insects whose competition does the damping. @fig:three-species:window shows the window widening as $b$ or $r$ increases, and set G lying at its very edge.

<<= figure("hopf") =>>[The vineyard insects at $E_4^-$ against the predation rate in the woods. The other values are those of set G. The curves that leave the Hopf points are the least and greatest values on the cycles.]

<<= figure("window") =>>[Where coexistence is stable, against $c$ and (a) $b$ or (b) $r$. The other values are those of set G. The colours come from the eigenvalues, and the line from Remark 4.3.]
<% endwith %>

<% with scenario = "past-hopf" %>
At a subcritical bifurcation the cycle shrinks on to the equilibrium while that is still stable, and leaves no small oscillation to take its place. With <<= values("c") =>>, <% if value("exists(E4m)") %>the eigenvalues at $E_4^-$ are <<= eigenvalues("E4m") =>><% else %>$E_4^-$ does not exist<% endif %>, and @fig:three-species:past-hopf shows what becomes of the orbit of <<= start(1) =>>. For a grower this is the awkward kind of threshold. As it approaches, the pest's level gives no warning, while the disturbance needed to upset it becomes ever smaller.

<<= figure("past-hopf") =>>[Beyond the upper Hopf point. The values are those of set G, but with <<= values("c") =>>.]
<% endwith %>

#place.flush()
== Perspectives

Our bifurcations are numerical, and lie near one set of values. Whether the Hopf bifurcation of this model is always subcritical is a question for analysis, and so is the size of the region from which $E_3$ or $E_4^-$ attracts.

The model itself invites two changes. Its unbounded outbreaks come from a pest that nothing limits, and a carrying capacity for the vineyard would replace them by something that could be compared with field data. Spraying could be added as sudden losses to all three populations, to ask when it does more harm through the spiders than good against the pest. Spiders have been studied as agents of control in other crops as well @riechert @marc1997, and the same question can be put wherever a field has a wild margin.

= When do the prey survive? <ch:survival>

Since $E_1$ is always stable, the prey are never safe from every start. It remains to ask whether they have another attractor, and how far it lies from the basin of $E_1$. Nothing in this chapter is claimed by our copy of the thesis, and apart from the propositions its findings are numerical.

== Unlimited growth: collapse or explosion
<% set study = "linear-growth" %>

<<= theorem("theorem-14-basin", title="Proposition 4.A", notes=false) =>>[
  In system @eq:linear-growth with $r > C_(s s)$, every solution that starts with $S < S_2$ and $P > 0$ tends to $E_1$.
]
#proof[
  The function $f$ is negative below $S_2$, so @lem:extinction applies.
]

A large healthy herd meets the opposite fate. On the plane $I = 0$, the predators stay below a bound that depends only on $P(0)$, because $g$ is bounded. Their catch is then at most some constant $K$, and
$ S' >= (r - C_(s s)) S (S - S_2) - K. $
If $S(0)$ is large, the right side exceeds a positive multiple of $S^2$, and $S$ becomes infinite in finite time. The model has then ceased to describe any real population. @fig:linear-growth:plane shows both outcomes, with the saddle $E_4$ between them.

<<= figure("plane", float=false) =>>[Orbits of system @eq:linear-growth without disease, for the set (3.3). Those that leave on the right become infinite, at the times shown.]

<% with scenario = "figure-3-3" %>
So if the prey are to rest at a stable level, it is the disease that must hold them there, and the balance is delicate. @fig:linear-growth:window varies the predators' growth rate about the value <<= values("R") =>> of Theorem 18.
<%- for point in bifurcations("R", 3, 8) %>
<% if loop.first %>There is<% else %>and<% endif %> <<= point.name =>> at $R = <<= point.value =>>$<% if loop.last %>.<% endif %>
<%- endfor %>
At a subcritical point an unstable cycle closes in on the equilibrium, so the disturbance that it can absorb shrinks to nothing as the point is approached.

<<= figure("window", float=false) =>>[The window of stable coexistence in system @eq:linear-growth. The other values are those of @fig:linear-growth:coexistence.]
<% endwith %>

== Logistic growth: the size of the herd and of its habitat
<% set study = "logistic-growth" %>

<<= theorem("theorem-21-basin", title="Proposition 4.B", notes=false) =>>[
  In system @eq:logistic-growth, every solution that starts with $S < A$ and $P > 0$ tends to $E_1$.
]

<% with scenario = "figure-3-4-right" %>
This is @lem:extinction again, and it much understates the danger. In @fig:logistic-growth:basins, the boundary between survival and extinction is the stable manifold of $E_4^-$, which moves to the right as the predators become more numerous.
<%- if value("exists(E4)") %>
Facing <<= value("E4_low.P") | digits(3) =>> predators, the herd needs a density of <<= value("E4_low.S") | digits(3) =>>, which is <<= value("E4_low.S/A") | digits(2) =>> times the Allee threshold.
<%- endif %>
A reserve planned on the value of $A$ alone could be far too small.

<<= figure("basins") =>>[System @eq:logistic-growth without disease, for <<= values("H") =>>. (a) Orbits and nullclines. (b) Each start is coloured by where its simulated orbit ends.]

The habitat has a threshold too. As $H$ decreases, $E_4^+$ and $E_4^-$ approach each other (@fig:logistic-growth:fold).
<%- for point in bifurcations("H", 4, 14) if point.kind == "fold" %>
They meet in a fold at $H = <<= point.value =>>$, where the herd still has the density <<= point.state.S | digits(3) =>>.
<%- endfor %>
Past a fold the herd does not dwindle by degrees, but collapses. Restoring the habitat will not bring it back, because $E_1$ is stable at every $H$.

<<= figure("fold") =>>[The healthy herd at equilibrium against the capacity of the habitat. The other values are those of @fig:logistic-growth:basins.]
<% endwith %>

== Logistic growth: the spread of the disease

Our copy ends before the thesis treats $E_5$ and $E_*$. The first is quickly dealt with: it has no predators, and is unstable by @lem:predators. For the second, write the first condition of Theorem 24 as
$ cal(R)_0 = (beta S_4)/(mu + a P_4) < 1. $ <eq:reproduction>
This is the number of cases caused by one sick animal in a healthy herd. It infects others at the rate $beta S_4$ until it dies or is eaten. By taking the sick, the predators protect the herd from the disease.
<%- with scenario = "figure-3-4-right" %><% if value("exists(E4)") %>
For the herd $E_4^+$ of @fig:logistic-growth:two-fates, $cal(R)_0 = <<= value("beta*E4_high.S/(mu + a*E4_high.P)") | digits(3) =>>$; with no predation on the sick it would be <<= value("beta*E4_high.S/mu") | digits(3) =>>.
<%- endif %><% endwith %>

<% with scenario = "coexistence" %>
<<= theorem("coexistence-stable", title="Example 4.C") =>>[
  With <<= values("H", "beta", "mu") =>>, system @eq:logistic-growth has a stable equilibrium $E_*$ with all three populations.
]

<% if value("exists(E4) and exists(Es)") %>
Here $cal(R)_0 = <<= value("beta*E4_high.S/(mu + a*E4_high.P)") | digits(3) =>>$ at $E_4^+$, and $E_* = <<= point("Es") =>>$ is <<= kind("Es") =>>. Only <<= value("100*Es.I/(Es.S + Es.I)") | digits(2) =>>% of the prey are sick at any time, yet the healthy herd is <<= value("100*(1 - Es.S/E4_high.S)") | digits(2) =>>% smaller than at $E_4^+$.
<%- endif %>
The solution from <<= start(1) =>> <<= fate(1) =>> (@fig:logistic-growth:endemic).

<<= figure("endemic", float=false) =>>[An endemic disease in system @eq:logistic-growth. Here <<= values("H", "beta", "mu") =>>, and the start is <<= start(1) =>>.]

@fig:logistic-growth:invasion follows the equilibria as the disease becomes more contagious, and @tab:logistic-growth:bifurcations lists the bifurcations on the way. The branch of $E_*$ leaves $E_4^+$ where $cal(R)_0 = 1$, and carries the herd down towards the saddle $E_4^-$.

<<= figure("invasion") =>>[Equilibria of system @eq:logistic-growth against the transmission rate. The panels show (a)~susceptible and (b)~infected prey, with <<= values("H", "mu") =>>.]

<<= bifurcation_table("beta", 1, 4) =>>[The bifurcations of @fig:logistic-growth:invasion.]

Past a Hopf point the disease comes in waves, and an oscillation is dangerous to a population with a threshold, which has to survive every trough. From the start <<= start(1) =>>, the solution with $beta = 2.15$ <<= fate(1, set={"beta": 2.15}) =>>, and that with $beta = 2.2$ <<= fate(1, set={"beta": 2.2}) =>> (@fig:logistic-growth:beyond-hopf). A disease cannot persist in a small herd, but it need only push the herd into the basin of $E_1$, and the predators do the rest.

<<= figure("beyond-hopf", float=false) =>>[Waves of infection in system @eq:logistic-growth. The other values are those of @fig:logistic-growth:endemic.]

@fig:logistic-growth:outcomes brings habitat and disease together. The colours come from computed eigenvalues, and the lines from the theorems. The condition of Theorem 19 is only sufficient, but it falls close to the fold, and that of Theorem 24 traces the upper edge of the healthy region. A richer habitat protects the herd from collapse, and also makes it dense enough for a less contagious disease to invade.

<<= figure("outcomes", float=false) =>>[Stable equilibria with prey, against the capacity $H$ and the transmission rate $beta$. Here <<= values("mu") =>>, and $E_1$ is stable throughout. In the remaining region it is the only stable equilibrium, though there may be a stable cycle.]
<% endwith %>

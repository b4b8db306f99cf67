== Simulations
<% set sets = ["figure-4-1", "figure-4-2", "figure-4-3", "figure-4-4", "figure-4-5", "figure-4-6", "figure-4-7"] %>
<% macro described(name, scenario) -%>
<% if value("exists(" ~ name ~ ")", scenario=scenario) %>$<<= maths(name) =>> = <<= point(name, scenario=scenario, digits=3) =>>$ is <<= kind(name, scenario=scenario) =>><% else %><<= maths(name) =>> does not exist<% endif %>
<%- endmacro %>

The thesis simulates seven sets of values, one for each of its Figures 4.1 to 4.7. We call them A to G (@tab:sets), and keep the last for the conclusion. Each figure below shows a solution against time, and its orbit in space with the equilibria.

<<= value_table("a", "b", "c", "e", "r", "W", "k", "H", "aC", "a < aC", scenarios=sets, label="tab:sets") =>>[The sets of values of the thesis. The last column is the condition for $E_3$ to be stable.]

=== The equilibria $E_0$, $E_1$ and $E_2$

<% with scenario = "figure-4-1" %>
Set A illustrates the three equilibria that are never stable.
<%- if value("a == k*c*W") %>
It happens to have $a = k c W$, so that $E_3$ coincides with $E_1$: the wood alone just fails to support the spiders.
<%- endif %>
The orbit of <<= start(1) =>> <<= fate(1, point=true, digits=3) =>> (@fig:three-species:simulation-1).
<%- if value("a >= k*c*W and exists(E4m) and stable(E4m)") %>
Neither habitat alone could keep the spiders at a steady level, yet together they do. The vineyard supplies the missing food, and the wood the damping.
<%- endif %>

<<= figure("simulation-1") =>>[Set A: an orbit that avoids $E_0$, $E_1$ and $E_2$. It starts at <<= start(1) =>> and <<= fate(1) =>>.]
<% endwith %>

=== The equilibrium $E_3$

<% with scenario = "figure-4-2" %>
Sets B and C test Theorem 4.14. In set B we have <<= compare("a < aC") =>>, and <<= described("E3", scenario) =>>. The orbit of <<= start(1) =>> <<= fate(1) =>> (@fig:three-species:simulation-2).
<%- if value("exists(E3) and stable(E3)") %>
The wood maintains <<= value("E3.x2") =>> spiders, where $e H slash b = <<= value("e*H/b") =>>$ would be enough to keep the pest out.
<%- endif %>

<<= figure("simulation-2", float=false) =>>[Set B: the fate of an infestation. The orbit starts at <<= start(1) =>> and <<= fate(1) =>>.]
<% endwith %>

<% with scenario = "figure-4-3" %>
Set C has a larger $H$, so that a rare pest is harder to catch, and it would take <<= value("e*H/b") =>> spiders to exclude it. Now <<= compare("a < aC") =>>, and <<= described("E3", scenario) =>>. We add a few pests, at <<= start(1) =>>, and the orbit <<= fate(1, point=true, digits=3) =>> (@fig:three-species:simulation-3).
<%- if value("exists(E4m) and stable(E4m)") %>
Control is incomplete, but it has not failed.
<%- endif %>

<<= figure("simulation-3", float=false) =>>[Set C: a few pests arrive. The orbit starts at <<= start(1) =>> and <<= fate(1) =>>.]
<% endwith %>

=== The coexistence equilibria

<% with scenario = "figure-4-4" %>
Set D is meant for case 1. That case is an equality, which a rounded value of $a$ cannot meet.

<<= theorem("figure-4-4-hypothesis", title="Figure 4.4 of the thesis", notes=false) =>>[
  With <<= values("a") =>>, set D satisfies @eq:case-one.
][
  With $a = 5 slash 3$ it does, and its coexistence equilibrium $(1 slash 2, 3 slash 2, 2)$ is unstable.
]

The point of the figure survives, for with the printed value of $a$ we find that <<= described("E4p", scenario) =>>.
<%- if value("cond25") %>
But the set now falls under @eq:both, so the reason is Theorem 4.17, and there is a second equilibrium very near to $E_3$. Indeed <<= described("E4m", scenario) =>>.
<%- endif %>
By the end of @fig:three-species:simulation-4 the pest has gone from <<= value("x3", state=1) =>> to <<= orbit("x3", digits=2) =>>.

<<= figure("simulation-4") =>>[Set D: a start near $E_4^+$. The orbit starts at <<= start(1) =>> and <<= fate(1) =>>.]
<% endwith %>

<% with scenario = "figure-4-5" %>
Set E <% if value("cond19") %>satisfies<% else %>is meant for<% endif %> @eq:case-two. Here <<= described("E4p", scenario) =>>, while <<= described("E3", scenario) =>>. The orbit of <<= start(1) =>> <<= fate(1) =>> (@fig:three-species:simulation-5).

<<= figure("simulation-5", float=false) =>>[Set E: a start near the only coexistence equilibrium. The orbit starts at <<= start(1) =>> and <<= fate(1) =>>.]
<% endwith %>

<% with scenario = "figure-4-6" %>
Set F <% if value("cond25") %>satisfies<% else %>is meant for<% endif %> @eq:both. We find that <<= described("E4p", scenario) =>>, and that <<= described("E4m", scenario) =>>. The orbit of <<= start(1) =>> <<= fate(1) =>>, and that of <<= start(2) =>> <<= fate(2) =>> (@fig:three-species:simulation-6).

<<= figure("simulation-6", float=false) =>>[Set F: two coexistence equilibria. (a) The solution from <<= start(1) =>>. (b) Its orbit, and that of <<= start(2) =>>.]

<% set above = {"x1": 0.22, "x2": 1.56, "x3": 2.3} %>
The unstable equilibrium has a meaning too. In the last three figures, the orbit that starts near it has slightly fewer pests. With slightly more, from <<= start(above) =>> in set F, the orbit <<= fate(above) =>>. The saddle $E_4^+$ lies on the frontier between infestations that the spiders can master and those that they cannot. @tab:three-species:theory tests the theorems on sets B, C, E and F.
<% endwith %>

<<= theory_table(claims=["E0-unstable", "E1-unstable", "E2-unstable", "E3-stable", "E3-unstable", "case-2-unstable", "upper-root-unstable", "lower-root-criterion"], scenarios=["figure-4-2", "figure-4-3", "figure-4-5", "figure-4-6"]) =>>[Theory against numerics for system @eq:three-species.]

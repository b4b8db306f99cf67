= A prey and a predator <ch:two>

Can a predator that has other food live together with its prey? This chapter answers in steps. The populations are always bounded. Both persist if the prey can grow when it is rare, and there is then a single equilibrium at which they coexist. That equilibrium either attracts, or repels and is surrounded by a limit cycle.

== The model

Let $X$ and $Y$ be the densities of prey and predator at time $T$. The model @alaoui2003 is
#numbered("HT", $ (dif X)/(dif T) = (r_1 - b_1 X - (a_1 Y)/(X + k_1)) X, quad (dif Y)/(dif T) = (r_2 - (a_2 Y)/(X + k_2)) Y, $) <eq:ht>
with positive constants. (In our copy of the thesis the last factor $Y$ is missing, though the calculations there use it.) Alone, the prey grows logistically, at the rate $r_1$ and with competition $b_1$. A predator eats at most $a_1$ prey in unit time, and half as many when $X = k_1$; a large $k_1$ means that the habitat hides the prey well. The predator is logistic too, with the rate $r_2$ and the carrying capacity $r_2 (X + k_2) slash a_2$. Thus $k_2$ is its other food, counted in prey.

Three of the seven constants only fix units. Put
$ t = r_1 T, quad x = b_1/r_1 X, quad y = (a_2 b_1)/(r_1 r_2) Y, quad a = (a_1 r_2)/(a_2 r_1), quad b = r_2/r_1, quad e_1 = (b_1 k_1)/r_1, quad e_2 = (b_1 k_2)/r_1. $
Then the prey is measured against its carrying capacity, and @eq:ht becomes
<<= equations(number="2.1", end=".") =>>
@tab:planar:parameters lists the four parameters that remain, and @tab:planar:values the sets of values that we simulate. The first two sets are those of the thesis; we chose the others to show behaviour that it does not draw.

<<= parameter_table() =>>[The parameters of system @eq:planar, with the ranges over which statements are tested.]

<<= value_table("a", "b", "e1", "e2", "a*e2 < e1", "b + e1 >= 1", scenarios=model().scenarios) =>>[The scenarios of this chapter, and the two conditions that will govern them.]

== Bounds and an attracting set

A model of populations should never predict a negative density, nor an unlimited one.

<<= theorem("lemma-2-2-1") =>>[The open quadrant $x > 0$, $y > 0$ is positively invariant under @eq:planar.]
#proof[
  Each equation has the form $u' = u F(x, y)$, so $u(t) = u(0) exp integral_0^t F dif s$ keeps its sign.
]

For the upper bound, let $cal(A)$ be the part of the closed quadrant where $x <= 1$ and $x + y <= L_1$, with
<<= definitions("L1", number="2.2", end=".") =>>

<<= theorem("theorem-2-2-2-a", "theorem-2-2-2-b") =>>[
  (a) The set $cal(A)$ is positively invariant. (b) Every solution in the quadrant is bounded, and tends to $cal(A)$.
]
#proof[
  Predation only removes prey, so
  #numbered("2.3", $ x' <= x (1 - x). $)
  By comparison with the logistic equation, $x <= 1$ for ever if it is so at first, and $limsup x <= 1$ in any case. Now let $sigma = x + y$. While $x <= 1$ we have $x (1 - x) + x <= 5 slash 4$, and
  $ sigma' + sigma <= 5/4 + y (1 + b - (b y)/(1 + e_2)) <= 5/4 + ((1 + b)^2 (1 + e_2))/(4 b) = L_1, $
  where the second step takes the top of a parabola in $y$. @lem:gronwall gives
  #numbered("2.4", $ sigma(t) <= L_1 - (L_1 - sigma(T)) e^(-(t - T)), $)
  and (a) follows with $T = 0$. For (b), take $T$ so large that $x <= 1 + epsilon$ from then on. The same estimate holds with $L_1 + O(epsilon)$ in place of $L_1$, and $epsilon$ is arbitrary.
]

=== Equilibria

The predator is at rest where $y = 0$ or $y = x + e_2$, and the prey where $x = 0$ or $a y = (1 - x)(x + e_1)$. These _nullclines_ meet on the axes in three points,
$ E_0 = <<= formula("E0") =>>, quad E_1 = <<= formula("E1") =>>, quad E_2 = <<= formula("E2") =>>. $
They are the empty habitat, the prey alone, and the predator alone on its other food. The last has no counterpart in the model of Lotka and Volterra. Interior equilibria, where the line meets the parabola, wait until @sec:interior.

=== Stability of the equilibria on the axes

The Jacobian matrix of @eq:planar is
<<= jacobian(end=",") =>>
and it is triangular on both axes. At the first two equilibria,
<<= jacobian("E0", end=",") =>>
<<= jacobian("E1", end=".") =>>

<<= theorem("origin-is-a-source", "prey-only-is-a-saddle", title="Proposition 2.A") =>>[
  For all parameters, $E_0$ is an unstable node, with the eigenvalues $1$ and $b$, and $E_1$ is a saddle, with the eigenvalues $-1$ and $b$.
]

So either species can colonise an empty habitat (@fig:planar:origin), and the predator can always invade the prey (@fig:planar:prey-alone). The stable manifold of $E_1$ is the $x$ axis. The thesis takes the unstable direction there to be vertical, but the eigenvector of $b$ is $(-a slash ((1 + e_1)(1 + b)), 1)$. It leans to the left, because the first predators already eat.

<% with scenario = "figure-2-3" %>
<<= figure("origin") =>>[Orbits near the origin, which is <<= kind("E0") =>> with the eigenvalues <<= eigenvalues("E0") =>>. Here <<= values() =>>.]

<<= figure("prey-alone") =>>[Orbits near $E_1$, which is <<= kind("E1") =>> with the eigenvalues <<= eigenvalues("E1") =>>. The parameters are those of @fig:planar:origin.]
<% endwith %>

The third equilibrium is the one that can change, for
<<= jacobian("E2", end=".") =>>

<<= theorem("predator-only-is-stable", "predator-only-is-a-saddle", title="Proposition 2.B") =>>[
  The equilibrium $E_2$ is a stable node if $a e_2 > e_1$, and a saddle if $a e_2 < e_1$.
]

The eigenvalue that decides is
$ mu = 1 - (a e_2)/e_1, $
the growth per head of a rare prey. Its own rate of increase is $1$; against that stand $e_2$ resident predators, each of which takes it at the rate $a slash e_1$.

=== The bifurcation at $E_2$

When $mu = 0$ the linear part is silent, and we turn to the centre manifold.

<<= theorem("theorem-2-2-3-transcritical", "theorem-2-2-3-pitchfork") =>>[
  As $a e_2$ passes through $e_1$, the equilibrium $E_2$ undergoes a transcritical bifurcation if $a + e_1 != 1$, and a pitchfork bifurcation if $a + e_1 = 1$.
]
#proof[
  At $mu = 0$ the kernel of the Jacobian is spanned by $(1, 1)$, so we put $u = x$ and $v = y - x - e_2$. Then
  $ u' = u (1 - u - (a (u + v + e_2))/(u + e_1)), quad v' = -b v (1 + v/(u + e_2)) - u'. $
  By @thm:centre, $v$ is of second order in $(u, mu)$ on the centre manifold. Expanding the first equation, we find there
  #numbered("2.10", $ u' = mu u + kappa u^2 + O(3), quad kappa = (a (e_2 - e_1))/e_1^2 - 1, $)
  and $kappa = (1 - a - e_1) slash e_1$ when $mu = 0$. If $kappa != 0$ the bifurcation is transcritical. If $kappa = 0$, then @eq:invariance gives $v = -mu u slash b + O(3)$, so $v$ adds nothing to the coefficient of $u^3$. That coefficient is $-1 slash e_1$, which is not zero, and we have a pitchfork.
]

Only the half of each branch with $x > 0$ has a meaning, and the sign of $kappa$ says on which side it lies. If $a + e_1 > 1$, it lies where $mu > 0$: as the predator's other food increases, the prey declines steadily to zero. If $a + e_1 < 1$, it lies where $mu < 0$, and is unstable. An established prey can then hold out where a rare one would fail, since the predators are sated.

<% with scenario = "bistable" %>
@fig:planar:threshold follows the equilibria in $e_2$ for <<= values("a", "b", "e1") =>>.
<%- for point in bifurcations("e2", 0.02, 0.3) %>
There is <<= point.name =>> at $e_2 = <<= point.value =>>$.
<%- endfor %>
Beyond the fold the prey collapses from a positive density, and to bring it back $e_2$ must be lowered all the way to $e_1 slash a = <<= value("e1/a") =>>$.

<<= figure("threshold") =>>[The prey at equilibrium against the predator's other food $e_2$, with <<= values("a", "b", "e1") =>>. The line $x = 0$ is $E_2$, and the dashed arc is an interior saddle.]
<% endwith %>

== Permanence

Survival can be meant in several senses @freedman. A species of density $u$ is _weakly persistent_ if $limsup u > 0$ for every positive start, and _strongly persistent_ if $liminf u > 0$. It is _uniformly persistent_ if $liminf u >= epsilon$, with one $epsilon > 0$ for all such starts. A system is _dissipative_ if all solutions end below a common bound, and _permanent_ if it is dissipative and every species is uniformly persistent. Only the last notion gives a margin of safety against chance.

Permanence can be read from the flow on the boundary. Suppose that the $omega$-limit sets of the boundary orbits lie in finitely many disjoint, isolated invariant sets $M_k$. These are _acyclic_ if no chain of boundary orbits leads from one of them, perhaps through others, back to itself.

#theorem(number: "2.3.1", name: [Hale and Waltman])[
  Let a dissipative flow on the closed quadrant leave both the interior and the boundary invariant. If the sets $M_k$ are acyclic, and no interior orbit tends to any of them, then the flow is permanent.
] <thm:hale>

<<= theorem("theorem-2-3-2") =>>[
  System @eq:planar is permanent if
  #numbered("2.11", $ a e_2 < e_1. $) <eq:invasion>
]
#proof[
  It is dissipative by Theorem 2.2.2. On each axis the flow is logistic, so the sets $M_k$ are $E_0$, $E_1$ and $E_2$. Under @eq:invasion they are hyperbolic, and hence isolated. Boundary orbits lead from $E_0$ to $E_1$ and to $E_2$, and none leads back. Finally, $E_0$ is a source, and the stable manifolds of the two saddles lie in the axes. So @thm:hale applies.
]

The condition is nearly necessary as well: if $a e_2 > e_1$, then $E_2$ is stable, and some positive orbits lose their prey.

=== The interior equilibrium and its local stability <sec:interior>

Putting $y = x + e_2$ into the prey's nullcline gives
#numbered("2.14", $ x^2 + (e_1 + a - 1) x + a e_2 - e_1 = 0, $) <eq:quadratic>
whose discriminant is
<<= definitions("Delta", number="2.16", end=".") =>>
We write $E^* = (x^*, y^*)$ for the equilibrium given by the larger root, whenever that is real and positive:
#numbered("2.17", $ x^* = <<= formula("xs") =>>, quad y^* = <<= formula("ys") =>>. $)

<<= theorem("theorem-2-3-3") =>>[If $a e_2 < e_1$, then $E^*$ exists and is the only interior equilibrium.]
#proof[
  The constant term of @eq:quadratic is negative, so one root is positive and the other negative.
]

At an interior equilibrium the two nullcline equations remove $y$ from the Jacobian, and leave
$ det J = (b x)/(x + e_1) (2 x + e_1 + a - 1), quad tr J = -P(x)/(x + e_1), $
where
#numbered("2.18", $ P(x) = <<= formula("P") =>>. $)
The bracket in the determinant is $sqrt(Delta)$ at the larger root and $-sqrt(Delta)$ at the smaller. So when $Delta > 0$ the smaller root is a saddle, and at $E^*$ the trace decides. We assume $Delta > 0$ from here on; it follows from @eq:invasion.

<<= theorem("lemma-2-3-4-stable", "lemma-2-3-4-unstable") =>>[
  The equilibrium $E^*$ is asymptotically stable if $P(x^*) > 0$, and unstable if $P(x^*) < 0$.
]

It remains to find the sign of $P$. If $b + e_1 >= 1$, no coefficient is negative, and $P > 0$ for $x >= 0$. The same is true if the discriminant $Delta_P = <<= formula("DeltaP") =>>$ is negative. If $b + e_1 < 1$ and $Delta_P > 0$, then $P$ is negative exactly between its roots
#numbered("2.19", $ alpha_(1, 2) = (1 - (b + e_1) minus.plus sqrt(Delta_P))/4, quad 0 < alpha_1 < alpha_2 < 1/2. $)

<<= theorem("lemma-2-3-5-a-sum", "lemma-2-3-5-a-roots", "lemma-2-3-5-b", title="Lemma 2.3.5") =>>[
  (a) If $b + e_1 >= 1$, or $x^* < alpha_1$, or $x^* > alpha_2$, then $E^*$ is asymptotically stable. (b) If $b + e_1 < 1$ and $alpha_1 < x^* < alpha_2$, it is unstable.
]

Instability thus needs a slow predator, a poorly sheltered prey, and predation heavy enough to hold the prey below half its carrying capacity. @fig:planar:stability-map compares the criterion with the computed eigenvalues.

<<= figure("stability-map", float=false) =>>[Stability of $E^*$ against the prey's shelter $e_1$ and the predator's growth rate $b$, with <<= values("a", "e2", scenario="limit-cycle") =>>. The colours come from the eigenvalues, and the line from Lemma 2.3.4.]

<% with scenario = "bistable" %>
The lemma is about $E^*$ alone. When @eq:invasion fails there may be a second interior equilibrium $hat(E)$, which is a saddle whatever the sign of $P$. With <<= values() =>>, the equilibria off the $x$ axis are
<%- for e in equilibria() if e.state.y > 0 %>
<<= e.kind =>> at <<= e.point =>><% if loop.last %>.<% elif loop.revindex == 2 %> and<% else %>,<% endif %>
<%- endfor %>
The stable manifold of the saddle divides the starts from which the prey survives from those from which it does not (@fig:planar:bistable).

<<= figure("bistable") =>>[Two possible outcomes, with <<= values() =>>. (a) Orbits and nullclines. (b) Each start is coloured by where its simulated orbit ends.]
<% endwith %>

=== Global stability of the interior equilibrium

When the prey has enough shelter, local stability becomes global.

<<= theorem("theorem-2-3-6") =>>[If $e_1 >= 1$ and $E^*$ exists, then it is globally asymptotically stable.]
#proof[
  On the open quadrant, let
  $ V(x, y) = integral_(x^*)^x ((u - x^*)(u + e_1))/(a u (u + e_2)) dif u + 1/b integral_(y^*)^y (u - y^*)/u dif u. $
  This is positive except at $E^*$, and tends to infinity at the axes and far from the origin. With the equations of $E^*$, the system can be written
  $ x' = -(a x)/(x + e_1) ((x + x^* + e_1 - 1)/a (x - x^*) + (y - y^*)), quad y' = (b y)/(x + e_2) ((x - x^*) - (y - y^*)). $
  The weights in $V$ are such that the products $(x - x^*)(y - y^*)$ cancel, and
  $ dot(V) = -(x + x^* + e_1 - 1)/(a (x + e_2)) (x - x^*)^2 - (y - y^*)^2/(x + e_2). $
  For $e_1 >= 1$ this is negative except at $E^*$, and @thm:lyapunov concludes.
]

The words "and $E^*$ exists" are ours. The thesis speaks of the interior equilibrium as given, and its theorem should not be read as promising one.

<<= theorem("theorem-2-3-6-existence", title="Theorem 2.3.6, read as a promise of existence", notes=false) =>>[
  If $e_1 >= 1$, then $E^*$ exists.
][
  If $e_1 >= 1$, then $E^*$ exists if and only if $a e_2 < e_1$.
]

<% with scenario = "no-coexistence" %>
For $e_1 >= 1$ the middle coefficient of @eq:quadratic is positive, so a positive root needs a negative constant term. In @fig:planar:no-coexistence we have <<= compare("a*e2 < e1") =>>, and the orbit of <<= start(1) =>> <<= fate(1, point=true) =>>.

<<= figure("no-coexistence") =>>[Shelter alone does not save the prey. Here <<= values() =>>, and the orbits start at (a)~<<= start(1) =>> and (b)~<<= start(2) =>>.]
<% endwith %>

== Limit cycles

=== Absence of limit cycles

Multiplying a vector field by a positive function changes the speed along its orbits, but not the orbits. Applied to the product, @thm:bendixson becomes more flexible.

#theorem(number: "2.4.1", name: [Dulac])[
  Let $B > 0$ be of class $C^1$ on a simply connected region of the plane. If $op("div")(B f)$ has one strict sign there, no periodic orbit of $f$ lies in the region.
]

<<= theorem("theorem-2-4-2") =>>[If $b + e_1 >= 1$, system @eq:planar has no limit cycle.]
#proof[
  A periodic orbit cannot meet the axes. In the open quadrant take $B = (x + e_1) slash (a x y^2)$, so that
  $ B x' = ((1 - x)(x + e_1))/(a y^2) - 1/y, quad B y' = (b (x + e_1))/(a x) (1/y - 1/(x + e_2)). $
  Hence $op("div")(B f) = -P(x) slash (a x y^2)$, with the same polynomial $P$ as in the trace. When $b + e_1 >= 1$ we have $P > 0$, and the divergence is negative.
]

<% with scenario = "figure-2-3" %>
The proof works equally when $Delta_P < 0$. If @eq:invasion holds too, permanence and the absence of cycles leave $E^*$ as the only possible limit of a positive orbit. The thesis illustrates this case with <<= values() =>>. Then <<= compare("b + e1 >= 1") =>>, and <% if value("exists(Es)") %>$E^* = <<= point("Es") =>>$ is <<= kind("Es") =>><% else %>there is no interior equilibrium<% endif %>. The orbit of <<= start(1) =>> <<= fate(1) =>> (@fig:planar:no-cycle).

<<= figure("no-cycle") =>>[Steady coexistence, with <<= values() =>>.<% if value("exists(Es)") %> The eigenvalues at $E^*$ are <<= eigenvalues("Es") =>>.<% endif %>]
<% endwith %>

=== Existence of a limit cycle

If orbits can neither settle nor escape, they must oscillate. The thesis makes this precise with a fuller form of @thm:poincare.

#theorem(number: "2.4.3")[
  In a planar system with finitely many equilibria, the $omega$-limit set of a bounded orbit is an equilibrium, or a periodic orbit, or a union of equilibria and of orbits that join them.
] <thm:trichotomy>

<<= theorem("theorem-2-4-4", notes=false) =>>[
  If $b + e_1 < 1$ and $alpha_1 < x^* < alpha_2$, then system @eq:planar has a limit cycle.
][
  If $a e_2 < e_1$, $b + e_1 < 1$ and $alpha_1 < x^* < alpha_2$, then it has a limit cycle.
]
#proof(title: [Proof of the corrected statement])[
  By Theorem 2.3.2, the $omega$-limit set of an orbit that starts near $E^*$ is a compact subset of the open quadrant. The only equilibrium there is $E^*$, whose trace and determinant are positive. It is thus a source, and lies in the $omega$-limit set of no other orbit. By @thm:trichotomy the limit set is a periodic orbit. Its return map is analytic, and is not the identity since an orbit spirals towards it. So it is isolated.
]

<% with scenario = "prey-collapse" %>
The argument of the thesis also calls on permanence, so the fault is a hypothesis used but not stated. It cannot be spared. With <<= values() =>> we have <<= compare("a*e2 < e1") =>>, while <<= values("alpha1", "xs", "alpha2") =>>. Here <% if value("exists(Es)") %>$E^*$ is <<= kind("Es") =>><% else %>there is no interior equilibrium<% endif %>, and the orbit of <<= start(1) =>> <<= fate(1, point=true) =>> (@fig:planar:prey-collapse).
<%- if value("exists(Es) and unstable(Es) and stable(E2)") %>
The slow predator overshoots, and takes the prey below the density from which it can recover.
<%- endif %>

<<= figure("prey-collapse", float=false) =>>[An unstable equilibrium need not bring a cycle. (a) Phase portrait with <<= values() =>>. (b) The orbit of <<= start(1) =>> against time.]
<% endwith %>

The thesis closes its proof with a phase portrait, whose caption gives only the parameters. From its place we take it to be the example of a cycle, though we have not seen the drawing, and the fault may lie in the caption.

<<= theorem("figure-2-4", title="Figure 2.4 of the thesis", notes=false) =>>[
  With <<= values(scenario="figure-2-4") =>> there is a limit cycle.
][
  With <<= values(scenario="limit-cycle") =>> we have $alpha_1 < x^* < alpha_2$, and there is a limit cycle.
]

<% with scenario = "figure-2-4" %>
The printed values give <<= values("alpha1", "alpha2") =>>, and <<= values("xs") =>> lies <% if value("alpha1 < xs < alpha2") %>between them<% else %>outside this interval<% endif %>. So <% if value("exists(Es)") %>$E^*$ is <<= kind("Es") =>><% else %>there is no interior equilibrium<% endif %>, and the orbit of <<= start(1) =>> <<= fate(1) =>> (@fig:planar:printed-example).

<<= figure("printed-example", float=false) =>>[Phase portrait with the values printed in the thesis, <<= values() =>>.]
<% endwith %>

<% with scenario = "limit-cycle" %>
The roots $alpha_1$ and $alpha_2$ depend on $b$ and $e_1$ alone. We can therefore keep them, and lower $x^*$ by heavier predation, while reducing $e_2$ to preserve @eq:invasion. With <<= values("a", "e2") =>>, <% if value("exists(Es)") %>the equilibrium $E^* = <<= point("Es") =>>$ is <<= kind("Es") =>><% else %>there is no interior equilibrium<% endif %>, and the orbit of <<= start(1) =>> <<= fate(1) =>> (@fig:planar:limit-cycle).
<%- for cycle in cycles() if cycle.stable %>
On the cycle the prey swings between <<= cycle.min.x | digits(2) =>> and <<= cycle.max.x | digits(2) =>> of its carrying capacity. Permanence keeps it from zero, but need not keep it far.
<%- endfor %>

<<= figure("limit-cycle", float=false) =>>[Sustained oscillation. (a) Phase portrait with <<= values() =>>. (b) The orbit of <<= start(1) =>> against time.]
<% endwith %>

@fig:planar:outcomes places the three examples in one plane. Where no equilibrium is stable, the corrected theorem gives a cycle; the printed one claims besides a region beyond the curve $a e_2 = e_1$, where $E_2$ is waiting to capture the orbits. @tab:planar:theory sets the local results of the chapter beside the numerics, in five scenarios.

<<= figure("outcomes", float=false) =>>[The stable equilibria against $a$ and $e_2$, with <<= values("b", "e1", scenario="figure-2-4") =>>. The colours are computed from eigenvalues, and the lines from the theorems. The points A, B and C are the parameters of @fig:planar:printed-example, @fig:planar:limit-cycle and @fig:planar:prey-collapse.]

<<= theory_table(claims=["origin-is-a-source", "prey-only-is-a-saddle", "predator-only-is-stable", "predator-only-is-a-saddle", "lemma-2-3-4-stable", "lemma-2-3-4-unstable"], scenarios=["figure-2-3", "figure-2-4", "limit-cycle", "prey-collapse", "bistable"]) =>>[Theory against numerics for system @eq:planar.]

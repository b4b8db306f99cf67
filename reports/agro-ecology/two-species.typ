= Two predator–prey models <ch:two>

Before letting the spiders hunt in both habitats, we confine them to each in turn. The two models look alike, but behave in opposite ways: in the wood every disturbance dies away, and in the vineyard every disturbance grows. They will return in @ch:three as two faces of the full state space.

== Spiders and woodland insects
<% set study = "woodland" %>

Let $x$ be the density of insects in the wood, and $y$ that of the spiders. The insects grow logistically. They are scarce enough for a spider to eat all that it meets, so it takes $c x$ of them in unit time, and turns each into $k$ new spiders. Thus
<<= equations(number="3.1", end=",") =>>
with $x(0) >= 0$ and $y(0) >= 0$. All the parameters are positive (@tab:woodland:parameters).

<<= parameter_table() =>>[The parameters of system @eq:woodland, with the ranges over which statements are tested.]

=== Existence and uniqueness of solutions

#theorem(number: "3.1")[System @eq:woodland has a unique local solution from each start.]

<<= theorem("positivity") =>>[A solution that starts in the quadrant $RR_+^2$ remains there.]

#theorem(number: "3.3")[Such a solution exists for all $t >= 0$.]
#proof(title: [Proof of the three theorems])[
  The field is polynomial, so @thm:cauchy applies. Each rate vanishes with its own species, so @thm:positivity applies too. In the quadrant $x' <= r x$, and by @lem:comparison $x <= A = x(0) e^(r T)$ on any interval $[0, T)$. There $y' <= k c A y$, which bounds $y$ in the same way. No solution can therefore end at a finite time $T$.
]

=== Equilibria

The insects are at rest where $x = 0$ or $c y = r (1 - x slash W)$, and the spiders where $y = 0$ or $k c x = a$. Intersecting these lines gives all the equilibria.

<<= theorem("boundary-equilibria-exist", "coexistence-exists", title="Theorem 3.4") =>>[
  The empty state $E_0 = <<= formula("E0") =>>$ and the state without spiders $E_1 = <<= formula("E1") =>>$ always exist. If $a < k c W$, there is also a coexistence equilibrium $E_2 = (x^*, y^*)$, where
  $ x^* = <<= formula("xs") =>>, quad y^* = <<= formula("ys") =>>. $
]

The quantity $k c W$ is the birth rate of a spider in a wood full of insects, and the condition says that it exceeds the death rate. Notice that $x^*$ does not depend on $r$ or $W$. A richer wood ends up with more spiders, and no more insects.

=== Local stability

#lead[The Jacobian matrix of @eq:woodland is]
<<= jacobian(end=".") =>>

<<= theorem("origin-unstable") =>>[The equilibrium $E_0$ is unstable.]

<<= theorem("prey-only-stable", "prey-only-unstable") =>>[
  The equilibrium $E_1$ is asymptotically stable if $a > k c W$, and unstable if $a < k c W$.
]
#proof(title: [Proof of both theorems])[
  Where $y = 0$ the matrix is triangular. Its eigenvalues are $r$ and $-a$ at $E_0$, and $-r$ and $k c W - a$ at $E_1$.
]

<<= theorem("coexistence-stable") =>>[If $a < k c W$, then $E_2$ is asymptotically stable.]
#proof[
  At $E_2$ the diagonal entries reduce to $-r x^* slash W$ and $0$. So the trace is negative, while the determinant $k c^2 x^* y^*$ is positive.
]

The trace is negative only because the insects compete with each other. With an infinite $W$ it would vanish, and we should have the undamped cycles of Lotka and Volterra.

=== Global stability of coexistence

The same competition draws in distant orbits. The thesis states this for a set that is slightly too large.

<<= theorem("global-stability", notes=false) =>>[
  If $a < k c W$, then $E_2$ is globally asymptotically stable in $RR_+^2$ without the origin.
][
  If $a < k c W$, then $E_2$ is globally asymptotically stable in the open quadrant $x > 0$, $y > 0$.
]

Both axes must go, since a species that is absent cannot appear. Without spiders the orbit tends to $E_1$, and without insects to $E_0$. The function that the thesis uses is defined only off the axes, and there it does its work.

#proof(title: [Proof of the corrected statement])[
  For $s^* > 0$, the function $s - s^* - s^* ln(s slash s^*)$ is positive except at $s = s^*$, and tends to infinity as $s -> 0$ or $s -> infinity$. Hence
  $ V = <<= formula("V") =>> $
  is positive definite about $E_2$, and its sublevel sets are compact in the open quadrant. Measured from the equilibrium, the rates per head are
  $ x'/x = -r/W (x - x^*) - c (y - y^*), quad y'/y = k c (x - x^*). $
  In $dot(V) = k (x - x^*) x' slash x + (y - y^*) y' slash y$ the mixed terms cancel, and leave
  $ dot(V) = -(k r)/W (x - x^*)^2 <= 0. $
  So $E_2$ is stable by @thm:lyapunov. An orbit on which $dot(V) = 0$ has $x = x^*$ at all times, so $x' = 0$, and the _first_ equation gives $y = y^*$. (The thesis turns to the second, which shows only that $y$ is constant.) @thm:lasalle completes the proof.
]

=== Simulations

<% with scenario = "figure-3-1" %>
The thesis gives one set of values on each side of the threshold. In the first, <<= compare("a < k*c*W") =>>.
<%- if value("exists(E2)") %>
The equilibrium $E_2 = <<= point("E2") =>>$ is <<= kind("E2") =>>, with the eigenvalues <<= eigenvalues("E2") =>>.
<%- endif %>
The orbit of <<= start(1) =>> <<= fate(1) =>> (@fig:woodland:coexistence).
<%- if value("exists(E2) and focus(E2)") %>
It does so in damped swings, each peak of the spiders following one of the insects.
<%- endif %>

<<= figure("coexistence") =>>[Long-lived spiders in the wood. Here <<= values() =>>. (a) The solution from <<= start(1) =>> against time. (b) The phase plane.]
<% endwith %>

<% with scenario = "figure-3-2" %>
In the second, <<= compare("a < k*c*W") =>>. Now $E_1$ is <<= kind("E1") =>>, and the orbit of <<= start(1) =>> <<= fate(1, point=true) =>> (@fig:woodland:starvation).

<<= figure("starvation") =>>[Short-lived spiders that hunt poorly. Here <<= values() =>>. (a) The solution from <<= start(1) =>> against time. (b) The phase plane.]
<% endwith %>

=== Conclusions

The stability of $E_1$ is global too, so one inequality decides the fate of the wood.

<<= theorem("spiders-die-out") =>>[If $a > k c W$, every positive solution tends to $E_1$.]
#proof[
  By comparison with the logistic equation, $limsup x <= W$. So $y' slash y$ is eventually below a negative constant, and $y -> 0$. For any $epsilon > 0$ we then have $x' >= x (r - epsilon - r x slash W)$ at late times, whence $liminf x >= W$.
]

As the death rate rises, the spiders dwindle and the insects recover, until $E_2$ merges with $E_1$ in a transcritical bifurcation (@fig:woodland:threshold). The change is gradual, and is undone by lowering $a$ again while some spiders remain. @tab:woodland:theory sets the theorems beside the numerics for both simulations.

<<= figure("threshold") =>>[The equilibria of the wood against the spiders' death rate. Here <<= values("r", "W", "c", "k") =>>.]

<<= theory_table() =>>[Theory against numerics for system @eq:woodland.]

== Spiders and vineyard insects
<% set study = "vineyard" %>

Now let the spiders $y$ live on the vineyard insects $z$ alone. Two things change. The insects have no carrying capacity, and they can be so abundant that the spiders are sated. A spider eats $b z slash (H + z)$ of them in unit time, which is never more than $b$, and is half of that when $z = H$. The model is
<<= equations(number="3.5", end=",") =>>
again with non-negative starts and positive parameters (@tab:vineyard:parameters).

<<= parameter_table() =>>[The parameters of system @eq:vineyard, with the ranges over which statements are tested.]

=== Existence and uniqueness of solutions

#theorem(number: "3.9")[System @eq:vineyard has a unique local solution from each start with $z > -H$.]

The thesis states this on the whole plane. The field has a pole at $z = -H$, but no population is affected by it.

<<= theorem("positivity") =>>[A solution that starts in the quadrant $RR_+^2$ remains there.]

#theorem(number: "3.11")[Such a solution exists for all $t >= 0$.]
#proof(title: [Proof of the three theorems])[
  The field is smooth for $z > -H$, and each rate vanishes with its own species. In the quadrant $y' <= (k b - a) y$ and $z' <= e z$, so neither species grows faster than an exponential.
]

=== Equilibria

<<= theorem("origin-exists", "coexistence-exists") =>>[
  The origin $E_0$ is always an equilibrium. If $k b > a$, there is also a coexistence equilibrium $E_1 = (y^*, z^*)$, where
  $ y^* = <<= formula("ys") =>>, quad z^* = <<= formula("zs") =>>. $
]
#proof[
  On either axis the remaining species grows or decays exponentially, so only the origin is at rest. Off the axes, $y' = 0$ requires $(k b - a) z = a H$, which fixes $z$. The other equation, $b y = e (H + z)$, then fixes $y$.
]

Here $k b$ is the birth rate of a sated spider. If even that falls short of the death rate, no amount of prey can sustain the predator.

=== Stability

#lead[The Jacobian matrix of @eq:vineyard is]
<<= jacobian(end=".") =>>

<<= theorem("origin-unstable") =>>[The equilibrium $E_0$ is unstable.]

<<= theorem("coexistence-unstable") =>>[If $k b > a$, then $E_1$ is unstable.]
#proof(title: [Proof of both theorems])[
  At the origin the eigenvalues are $-a$ and $e$. At $E_1$ we use $b y^* = e (H + z^*)$ and $z^* slash (H + z^*) = a slash (k b)$ to find
  $ tr J = (a e)/(k b) > 0, quad det J = (a e (k b - a))/(k b) > 0. $
  Both eigenvalues therefore have positive real parts.
]

The cause is satiation. The risk to one insect, $b y slash (H + z)$, falls as the insects become more numerous, so an excess of them feeds on itself. Comparing the trace with the determinant shows that $E_1$ is a focus if $a e < 4 k b (k b - a)$, and a node if the inequality is reversed.

=== Simulations

<% with scenario = "figure-3-3" %>
The two sets of values in the thesis illustrate this alternative. (Its captions also list a value of $c$, which this model does not contain.) For the first, <% if value("exists(E1)") %>$E_1 = <<= point("E1") =>>$ is <<= kind("E1") =>>, with the eigenvalues <<= eigenvalues("E1") =>><% else %>there is no coexistence equilibrium<% endif %>. @fig:vineyard:spiral follows the orbit of <<= start(1) =>>.

<<= figure("spiral") =>>[Oscillations in the vineyard. Here <<= values() =>>. (a) The solution against time. (b) The phase plane.]
<% endwith %>

<% with scenario = "figure-3-4" %>
For the second, <% if value("exists(E1)") %>$E_1 = <<= point("E1") =>>$ is <<= kind("E1") =>><% else %>there is no coexistence equilibrium<% endif %>. The spiders can multiply at the rate <<= values("k*b - a") =>> at most, against <<= values("e") =>> for the insects, and the orbit of <<= start(1) =>> <<= fate(1) =>> (@fig:vineyard:escape).

<<= figure("escape") =>>[The pest outruns its predator. Here <<= values() =>>. (a) The solution from <<= start(1) =>> against time, on a logarithmic scale. (b) The phase plane, with three further orbits.]
<% endwith %>

=== Conclusions

The thesis takes the oscillations of its first simulation for a kind of coexistence. Over a few turns that is a fair description, and one might expect the spiral to close on a limit cycle. But there is none to close on.

<<= theorem("dulac", title="Proposition 3.A", notes=false) =>>[
  With $B = <<= formula("B") =>>$, the field $(B y', B z')$ has the divergence $e slash y$ in the open quadrant.
]

Indeed $B y'$ does not depend on $y$, and $B z' = e (H + z) slash y - b$. By Green's theorem the divergence would have zero integral over the inside of a periodic orbit, which is impossible for a positive function. The function that proved stability in the wood tells us more, once its weights are changed:
$ V = <<= formula("V") =>>. $

<<= theorem("oscillating-coexistence", title="Section 3.2.5, read as lasting coexistence", notes=false) =>>[
  With <<= values(scenario="figure-3-3") =>>, both species stay bounded and away from zero.
][
  If $k b > a$, then throughout the open quadrant
  $ dot(V) = (e (k b - a) (z - z^*)^2)/(H + z) >= 0. $
]
#proof(title: [Proof of the corrected statement])[
  The rates per head can be written
  $ y'/y = ((k b - a)(z - z^*))/(H + z), quad z'/z = (e (z - z^*) - b (y - y^*))/(H + z), $
  and the mixed terms of $dot(V)$ cancel as before.
]

If a solution stayed in a compact part of the open quadrant, @thm:lasalle, applied to $-V$, would make it tend to $E_1$, where $V = 0$. As $V$ never decreases, only $E_1$ itself can do so. Every other solution is unbounded or comes arbitrarily close to an axis (@fig:vineyard:troughs). In a real vineyard this means outbreaks, and crashes deep enough to extinguish one of the species. Spiders that depend on the pest alone cannot regulate it, and @tab:vineyard:theory accordingly has no stable equilibrium for either simulation.

<<= theory_table() =>>[Theory against numerics for system @eq:vineyard.]

<% with scenario = "figure-3-3" %>
<<= figure("troughs", float=false) =>>[The solution of @fig:vineyard:spiral over a longer time. (a) The populations and (b) the function $V$, both on logarithmic scales.]
<% endwith %>

= Two competitors

Two species that live on the same resource each grow logistically, and each is braked by the other as well. With both measured against their own carrying capacities, and time against the growth of the first,
<<= equations(number="3", end=".") =>>
The coefficient $theta_(1,2)$ is the harm that the second species does to the first, as a multiple of the harm that the first does to itself, and $theta_(2,1)$ is the reverse (@tab:competition:parameters). Every result below compares them with $1$.

<<= parameter_table() =>>

== Equilibria

The empty habitat $E_0 = <<= formula("E0") =>>$, and the habitats with one species, $E_1 = <<= formula("E1") =>>$ and $E_2 = <<= formula("E2") =>>$, are always equilibria. Where both species are present, each is at rest along a straight line, and the two lines meet at
<<= definitions("E3", end=".") =>>

<<= theorem("interior-exists") =>>[
  The interior equilibrium exists when $theta_(1,2) theta_(2,1) != 1$.
][
  It exists exactly when both coefficients are below $1$, or both above.
]
#proof[
  Its coordinates are positive when $1 - theta_(1,2)$ and $1 - theta_(2,1)$ both have the sign of the denominator. If these two share a sign, the denominator has it too.
]

== Stability on the axes

The Jacobian matrix of @eq:competition is
<<= jacobian(end=".") =>>

<<= theorem("origin-eigenvalues") =>>[At the origin its eigenvalues are $0$ and $1$.][They are $a$ and $1$.]

So the origin is unstable, and either species can settle in an empty habitat. At the other two points the matrix is triangular:
<<= jacobian("E1", end=",") =>>
<<= jacobian("E2", end=".") =>>

<<= theorem("first-stable", "first-unstable", "second-stable", "second-unstable", title="Section 4, one species alone") =>>[
  The equilibrium $E_1$ is asymptotically stable if $theta_(2,1) > 1$, and unstable if $theta_(2,1) < 1$. The same holds for $E_2$, with $theta_(1,2)$.
]

A resident thus keeps a rival out if it harms the rival more than it harms itself. The original counts the case of equality as stable. There an eigenvalue is zero, and the other coefficient decides.

<<= theorem("first-on-the-edge") =>>[
  If $theta_(2,1) = 1$, then $E_1$ is asymptotically stable.
][
  It is so exactly when $theta_(1,2) < 1$.
]
#proof[
  Near $E_1$ the first species relaxes quickly to $u_1 = 1 - theta_(1,2) u_2$, up to terms of second order. On that curve, which is the centre manifold, $u'_2 = a (theta_(1,2) - 1) u_2^2$ to leading order. A rare second species therefore declines if $theta_(1,2) < 1$, and grows if $theta_(1,2) > 1$. If both coefficients are $1$, every point of the line $u_1 + u_2 = 1$ is at rest.
]

<<= theorem("second-on-the-edge") =>>[
  If $theta_(1,2) = 1$, then $E_2$ is asymptotically stable.
][
  It is so exactly when $theta_(2,1) < 1$.
]

The original illustrates the two stable cases with parallel lines, so that no interior point is in the way (@fig:competition:parallel).
With <<= values(scenario="figure-4-1") =>> the solution <<= fate(1, scenario="figure-4-1") =>>, and with the two exchanged it <<= fate(1, scenario="figure-4-2") =>>. Each time the winner starts as the rarer species.

<<= figure("parallel") =>>[Exclusion with parallel nullclines. In both panels $theta_(1,2) theta_(2,1) = 1$.]

== The three outcomes

Each population is bounded by the logistic solution that it would follow alone. With $B = 1 slash (u_1 u_2)$, the divergence of $B F$ is $-1 slash u_2 - a slash u_1$, so by @thm:dulac every solution tends to an equilibrium. Competitors never oscillate, and it remains only to see which equilibria can attract.

<<= theorem("interior-stability") =>>[
  Where $E_3$ exists, it is asymptotically stable exactly when both coefficients are below $1$.
]
#proof[
  At $E_3$ the trace of the Jacobian is $-u_1 - a u_2$, and its determinant is $a u_1 u_2 (1 - theta_(1,2) theta_(2,1))$. If both coefficients exceed $1$, the determinant is negative and $E_3$ is a saddle.
]

The original lists the three outcomes correctly. It only claims them for a few starts too many, namely those on the axes.

<<= theorem("exclusion", title="Section 4, exclusion") =>>[
  If $theta_(1,2) < 1 < theta_(2,1)$, the first species wins from every non-negative start.
][
  It wins from every start at which it is present.
]

<<= theorem("coexistence", title="Section 4, coexistence") =>>[
  If both coefficients are below $1$, every non-negative solution tends to $E_3$.
][
  Every positive solution does.
]

<<= theorem("bistability", title="Section 4, bistability") =>>[
  If both coefficients exceed $1$, then $E_1$ and $E_2$ are asymptotically stable, and $E_3$ is a saddle.
]

<% with scenario = "figure-4-3" %>
In @fig:competition:exclusion the nullclines do not meet, and the orbit of <<= start(1) =>> <<= fate(1) =>>, although the second species starts far ahead.
<<= figure("exclusion") =>>[Exclusion from two starts. The panels show (a) the populations and (b) the phase plane, with <<= values() =>>.]
<%- endwith %>
@fig:competition:crossing shows the two cases in which they do meet.
<%- with scenario = "figure-4-4-coexistence" %>
With <<= values() =>>, each species limits itself more than its rival, and the orbit of <<= start(1) =>> <<= fate(1, point=true) =>>.
<%- endwith %>
<%- with scenario = "figure-4-4-bistability" %>
With <<= values() =>>, history decides: the orbit of <<= start(1) =>> <<= fate(1) =>>, and that of <<= start(2) =>> <<= fate(2) =>>. The two orbits that run into the saddle divide the basins.
<%- endwith %>
@fig:competition:outcomes gathers all the cases.

<<= figure("crossing") =>>[Nullclines that cross. In (a) and (b) the species coexist, with <<= values(scenario="figure-4-4-coexistence") =>>. In (c) and (d) the start picks the winner, with <<= values(scenario="figure-4-4-bistability") =>>.]

<<= figure("outcomes") =>>[The outcome of competition. The colours show which equilibria the eigenvalues find stable, and the lines are the thresholds of this chapter.]

== Special cases

<<= theorem("one-species-alone", "no-interaction", "one-sided", title="Section 4, special cases") =>>[
  A species without a rival tends to $1$, and so do both if they do not interact. If only the first harms the second, with $theta_(2,1) = 3$, the second dies out.
]

@fig:competition:special shows the last two cases, and @tab:competition:theory compares theory and numerics for the three outcomes.

<<= figure("special", float=false) =>>[No competition, and one-sided competition. The solution <<= fate(1, scenario="figure-4-5-independent", point=true) =>> in (a), and <<= fate(1, scenario="figure-4-5-one-sided", point=true) =>> in (b).]

<<= theory_table(scenarios=["figure-4-3", "figure-4-4-coexistence", "figure-4-4-bistability"]) =>>

= The agro-ecological model <ch:three>

The wood damps oscillations and the vineyard excites them. We now let the spiders hunt in both, and ask which influence prevails. Write $x_1$ for the woodland insects, $x_2$ for the spiders and $x_3$ for the vineyard insects. Each prey keeps its equation from @ch:two, and the spiders add up their two sources of food (@fig:three-species:food-web):
<<= equations(number="4.1", end=".") =>>
The starts are non-negative, and the parameters of @tab:three-species:parameters positive. The two prey never meet. They affect each other only through the spiders, whom each helps to feed.

<<= figure("food-web", float=false) =>>[The flows of system @eq:three-species. Each insect eaten yields $k$ spiders.]

<<= parameter_table() =>>[The parameters of system @eq:three-species, with the ranges over which statements are tested.]

== Existence and uniqueness of solutions

#theorem(number: "4.1")[System @eq:three-species has a unique local solution from each start with $x_3 > -H$.]

<<= theorem("positivity") =>>[A solution that starts in the octant $RR_+^3$ remains there.]

#theorem(number: "4.3")[Such a solution exists for all $t >= 0$.]
#proof(title: [Proof of the three theorems])[
  The field is smooth away from its pole at $x_3 = -H$, and each rate vanishes with its own species, so @thm:cauchy and @thm:positivity apply. From $x'_1 <= r x_1$ and $x'_3 <= e x_3$, both prey are bounded on any interval $[0, T)$. If $A$ bounds $x_1$ there, then $x'_2 <= k (b + c A) x_2$, and the spiders are bounded too.
]

These bounds grow with $T$, and must do so: without spiders, the vineyard insects increase for ever.

== Equilibria

The face $x_3 = 0$ of the octant is the woodland model, and the face $x_1 = 0$ is the vineyard model. On the third face there are no spiders, and rest requires $x_3 = 0$. So @ch:two has already found every equilibrium at which a species is missing.

<<= theorem("E0-and-E1-exist", "E2-exists", "E3-exists") =>>[
  The equilibria $E_0 = <<= formula("E0") =>>$ and $E_1 = <<= formula("E1") =>>$ always exist. The equilibria
  $ E_2 = <<= formula("E2") =>>, quad E_3 = <<= formula("E3") =>> $
  exist if $k b > a$ and if $a < k c W$, respectively.
]

The grower's hope is $E_3$, where the spiders live on the wood and the vines are clean.

=== Existence of a coexistence equilibrium

Let $E_4 = (overline(x)_1, overline(x)_2, overline(x)_3)$ be an equilibrium with all three species present, and put $U = <<= formula("U") =>>$. The equations of the two prey give
#numbered("4.6", $ overline(x)_2 = e/b (H + overline(x)_3), $) <eq:spiders>
#numbered("4.8", $ overline(x)_1 = W (1 - (H + overline(x)_3)/U). $) <eq:insects>
More pests take more spiders to hold them, and more spiders leave fewer insects in the wood. What remains is the spiders' own equation, which reads $phi(overline(x)_3) = a$, with
$ phi(x_3) = <<= formula("phi") =>>. $
This is the birth rate of a spider when both prey are at rest. Clearing the denominator turns $phi = a$ into the quadratic equation of the thesis,
#numbered("4.9", $ A_1 overline(x)_3^2 + B_1 overline(x)_3 + C_1 = 0, $) <eq:quadratic>
whose left side is $r b (H + overline(x)_3)(a - phi)$. The definitions of its coefficients are missing from our copy, but follow from the expanded equation:
<<= definitions("A1", "B1", "C1", end=".") =>>
A positive root gives an equilibrium exactly when @eq:insects is positive, that is, when
#numbered("4.10", $ overline(x)_3 + H < U. $) <eq:bound>
With $Delta = <<= formula("Delta") =>>$, we write $E_4^+$ and $E_4^-$ for the equilibria that come from the roots
#numbered("4.20, 4.21", $ overline(x)_3^plus.minus = (-B_1 plus.minus sqrt(Delta))/(2 A_1). $)

The thesis sorts the possibilities by the signs of $B_1$, $C_1$ and $Delta$. We reach the same conditions from the graph of $phi$, which is strictly concave for $x_3 > -H$ (@fig:three-species:birth-rate). At the two ends of the admissible interval $0 < x_3 < U - H$, it takes the values
$ a_C = <<= formula("aC") =>>, quad a_U = <<= formula("aU") =>>. $
Its summit lies where $H + x_3$ equals $u_D = (b slash c) sqrt(r H slash (e W))$, and has the height
$ a_D = <<= formula("aD") =>>. $
Three thresholds of $r$ place these points in order:
$ r_C = <<= formula("rC") =>>, quad r_P = <<= formula("rP") =>>, quad r_Q = <<= formula("rQ") =>>. $
The interval is not empty if $r > r_C$. The summit is to the right of its left end if $r > r_P$, and to the left of its right end if $r > r_Q$. The conditions of the thesis also involve
$ a_B = <<= formula("aB") =>>, quad a_L = <<= formula("aL") =>>. $
In these terms $B_1$ has the sign of $a - a_B$, and $C_1$ that of $a - a_C$. For $a < k (c W + b)$, the discriminant has the sign of $a_D - a$. These are the sign tables (4.11) to (4.13).

<<= figure("birth-rate") =>>[Coexistence equilibria as crossings of the spiders' birth and death rates. Each panel spans the admissible interval. The values are (a) set E and (b) set F of @tab:sets, and (c) set F with <<= values("a", scenario="fold") =>>.]

<<= theorem("high-mortality") =>>[If $a >= k (c W + b)$, there is no coexistence equilibrium.]

For then a spider would not replace itself even with a full wood and a full stomach. Below that level there are four cases.

#lead[*Case 1: $C_1 = 0$.* One root is zero, and gives $E_3$ again.]

<<= theorem("case-1-exists", "case-1-unique", title="Theorem 4.5", notes=false) =>>[
  Suppose that
  #numbered("4.16", $ b < c W, quad r > r_P, quad a = a_C. $) <eq:case-one>
  Then there is exactly one coexistence equilibrium, and it has
  $ overline(x)_3 = <<= formula("x3single") =>>. $
]
#proof[
  As an equation for $H + x_3$, @eq:quadratic has two roots whose product is $u_D^2$. One is $H$, so the other is $b^2 r slash (e c^2 W)$. It exceeds $H$ when $r > r_P$, and is less than $U$ when $b < c W$.
]

#lead[*Case 2: $C_1 < 0$.* The roots have opposite signs, and only the upper can count.]

<<= theorem("case-2-exists") =>>[
  The equilibrium $E_4^+$ exists, and is the only coexistence equilibrium, if
  #numbered("4.19", $ <<= formula("cond19") =>>. $) <eq:case-two>
]
#proof[
  The graph of $phi$ starts above the level $a$ and ends below it. Being concave, it crosses that level once, on its way down.
]

#lead[*Case 3: $C_1 > 0$, $B_1 < 0$ and $Delta > 0$.* Both roots are positive, and @eq:bound may admit both, the lower alone, or neither. The two main conditions are]
#numbered("4.25", $ <<= formula("cond25") =>>, $) <eq:both>
#numbered("4.26", $ <<= formula("cond26") =>>. $) <eq:lower>
The first implies the second, but not conversely (Remark 4.2 of the thesis).

<<= theorem("upper-root-exists") =>>[Under @eq:both, the equilibrium $E_4^+$ exists.]

<<= theorem("lower-root-exists") =>>[Under @eq:lower, the equilibrium $E_4^-$ exists.]

<<= theorem("two-equilibria") =>>[Under @eq:both, there are exactly two coexistence equilibria.]

<<= theorem("one-equilibrium") =>>[
  If @eq:lower and @eq:both hold, then $E_4^-$ is the only coexistence equilibrium.
][
  If @eq:lower holds and @eq:both does not, then $E_4^-$ is the only coexistence equilibrium.
]
#proof(title: [Proof of the two theorems and the corrected lemma])[
  Under @eq:lower the summit lies inside the interval, and $a_C < a < a_D$. So the graph crosses the level $a$ on its way up, at $E_4^-$. It crosses again before the end of the interval if and only if $a > a_U$, which is just what @eq:both adds.
]

#lead[The lower root is also admissible under either of two further conditions:]
#numbered("4.27", $ <<= formula("cond27") =>>, $) <eq:rich>
#numbered("4.28", $ c W < b < 2 c W, quad r_C < r < (c^2 W e H)/(b (2 c W - b)), quad a_C < a < min(a_B, a_D, a_L, a_U). $) <eq:narrow>

<<= theorem("lower-root-exists-4-27", "lower-root-exists-4-28", title="Theorem 4.9") =>>[Under @eq:rich or @eq:narrow, the equilibrium $E_4^-$ exists.]
#proof[
  Both give $r > r_C$ and $a_C < a < a_U$, so the graph starts below the level $a$ and ends above it. Somewhere between, it crosses that level on its way up.
]

#lead[*Case 4: $B_1 < 0$ and $Delta = 0$.* The level $a$ touches the summit, and the two roots coincide.]

<<= theorem("case-4-exists", notes=false) =>>[
  There is a coexistence equilibrium, with $overline(x)_3 = u_D - H$, if
  #numbered("4.31", $ r > max(r_P, r_Q), quad a = a_D. $) <eq:case-four>
]

The proofs never used $a_B$ or $a_L$, which suggests that the conditions can be shortened. The graph crosses the level $a$ upwards exactly when it rises at first, and $a$ lies between its initial value and its greatest value on the interval. That gives the first part of the next statement; the second is a numerical check that the thesis has missed no case.

<<= theorem("lower-root-simplified", "cases-are-exhaustive", title="Proposition 4.A", notes=false) =>>[
  (a) Apart from the double root, $E_4^-$ exists if and only if $r > max(r_P, r_C)$, $a > a_C$, and $a$ is less than $a_D$ (when $r > r_Q$) or $a_U$ (otherwise). (b) Apart from their edges, conditions @eq:case-two, @eq:lower, @eq:rich and @eq:narrow cover all parameters with a coexistence equilibrium.
]

@fig:three-species:census shows how the three curves $a = a_C$, $a = a_U$ and $a = a_D$ divide a plane of parameters.

<<= figure("census") =>>[The coexistence equilibria that exist, against $c$ and $a$. Here <<= values("b", "e", "r", "W", "k", "H", scenario="figure-4-5") =>>. The colours are found point by point, and the lines are the thresholds of the theorems.]

== Stability of the equilibria

#lead[The Jacobian matrix of @eq:three-species is]
<<= jacobian(end=".") =>>
Where a species is missing, its row has a single entry, on the diagonal. That entry is an eigenvalue: the rate at which the species would grow if a few individuals were brought in.

<<= theorem("E0-unstable") =>>[The equilibrium $E_0$ is unstable, with the eigenvalues $r$, $-a$ and $e$.]

<<= theorem("E1-unstable") =>>[The equilibrium $E_1$ is unstable, with the eigenvalues $-r$, $k c W - a$ and $e$.]

In both states there are no spiders, and nothing stops the pest from invading at its full rate $e$.

<<= theorem("E2-unstable") =>>[If $k b > a$, then $E_2$ is unstable.]
#proof[
  It is already unstable within the invariant face $x_1 = 0$, by Theorem 3.14.
]

<<= theorem("E3-stable", "E3-unstable") =>>[
  Let $a < k c W$. Then $E_3$ is asymptotically stable if
  $ <<= maths("r > e*H*c^2*k*W/(b*(W*k*c - a))") =>>, $
  and unstable if the inequality is reversed.
]
#proof[
  Two eigenvalues belong to the face $x_3 = 0$, and have negative real parts by the proof of Theorem 3.7. The third is $e - b x_2 slash H$, taken at $E_3$, and the inequality says that it is negative.
]

This is the central result for pest control. A rare pest is kept out if the wood supports more than $e H slash b$ spiders. Solved for $a$, the inequality is simply $a < a_C$. A more productive wood always helps, but keener hunting there need not: $a_C$ is greatest at $c = r b slash (2 e H)$, and beyond that the spiders deplete their own food.

=== Stability of coexistence

At $E_4$ put $u = H + overline(x)_3$. The equations of equilibrium simplify the diagonal of the Jacobian to $(-r overline(x)_1 slash W, 0, e overline(x)_3 slash u)$, in which the damping of the wood and the excitation of the vineyard appear side by side. The characteristic polynomial is $lambda^3 + M_2 lambda^2 + M_1 lambda + M_0$, where, at $x_3 = overline(x)_3$,
<<= definitions("M2", "M1", "M0", end=".") =>>
The middle factor of $M_0$ is the slope of $phi$, divided by $k b$. So
$ M_0 = (e^2 c)/b overline(x)_3 (U - u) phi'(overline(x)_3), $
and by @eq:bound, $M_0$ has the sign of that slope. This settles three theorems at once.

<<= theorem("case-1-unstable") =>>[Under @eq:case-one, the only coexistence equilibrium is unstable.]

<<= theorem("case-2-unstable") =>>[Under @eq:case-two, the only coexistence equilibrium is unstable.]

<<= theorem("upper-root-unstable") =>>[Under @eq:both, the equilibrium $E_4^+$ is unstable.]
#proof(title: [Proof of the three theorems])[
  In each case the equilibrium is the upper of two distinct roots, where $phi$ is falling. The characteristic polynomial is then negative at $lambda = 0$, and so has a positive root.
]

To hold a few more pests would take more spiders, and on the falling side these would lose more food in the wood than they gain in the vineyard. The spiders cannot keep up, and the pests increase further. At $E_4^-$ the slope is positive, so $M_0 > 0$, and the other conditions of @sec:hurwitz decide.

<<= theorem("lower-root-criterion") =>>[
  Away from the cases of equality, $E_4^-$ is asymptotically stable if and only if $M_1 > 0$, $M_2 > 0$ and $M_1 M_2 > M_0$.
]

Like the thesis, we evaluate these conditions numerically. In case 4 the slope vanishes, zero is an eigenvalue, and linearisation is silent (Remark 4.4 of the thesis). Following the equilibria as $a$ varies shows what happens there, and in case 1.

<<= theorem("lower-root-leaves-E3", "double-root-is-a-fold", title="Observation 4.B", notes=false) =>>[
  (a) In an example of case 1, $E_3$ undergoes a transcritical bifurcation as $a$ varies. (b)~In an example of case 4, the double root is a fold.
]

@fig:three-species:fold draws the whole sequence. The pest gains a foothold when $a$ passes <<= values("aC") =>>.
<%- if value("r > max(rP, rC)") %>
Its level at $E_4^-$ then rises with the spiders' mortality.
<%- endif %>
<%- if value("r > max(rP, rQ)") %>
At <<= values("aD") =>> this branch meets $E_4^+$, and beyond that there is no equilibrium left to hold the pest.
<%- endif %>
<%- for point in bifurcations("a", 0.5, 1.2) if point.kind == "hopf" and point.state.x1 > 0 and point.state.x3 > value("-B1/(2*A1)", set={"a": point.value}) %>
The upper branch has a Hopf point at $a = <<= point.value =>>$, but is unstable on both sides of it.
<%- endfor %>

<<= figure("fold") =>>[The vineyard insects at equilibrium against the spiders' death rate. Here <<= values("b", "c", "e", "r", "W", "k", "H") =>>.]

<% include "simulations.typ" %>

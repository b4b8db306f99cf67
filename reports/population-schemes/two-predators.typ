= Two predators on one prey

The last model joins predation to competition. Two predators $u_2$ and $u_3$ hunt the same prey $u_1$, as in @ch:lotka, and also harm each other when they meet:
<<= equations(number="4", end=".") =>>
@fig:two-predators:web shows who feeds whom, and @tab:two-predators:parameters has the original's values. The letter $i$ is a parameter in this chapter. The question is whether the two predators can live together.

<<= figure("web") =>>[The food web. An arrow into a box bears a gain per head of that population, and an arrow out of the web a loss.]

<<= parameter_table() =>>

== Equilibria

Besides the origin $E_0$, the equations vanish at a point with two negative coordinates, which has no meaning, and at two points with one predator each:
<<= definitions("E2", "E3", end=".") =>>
Where all three species are present, their rates per head vanish. That is a linear system,
$ b u_2 + c u_3 = a, quad f u_1 = d + e u_3, quad i u_1 = g + h u_2, $
and with $D = <<= formula("D") =>>$ its solution is
<<= definitions("E4", end=".") =>>

<<= theorem("linear-system-third-row") =>>[
  One row of the linear system is $f u_2 = d + e u_3$.
][
  It is $f u_1 = d + e u_3$.
]

<<= theorem("E4printed.solves") =>>[
  The third coordinate of the interior point is $(i d b + f g b + a h f) slash D$.
][
  It is $(-i d b + f g b + a h f) slash D$.
]

Two numbers govern what follows: the rate at which the first predator grows when it is rare at $E_2$, and the same for the second at $E_3$,
<<= definitions("invasion2", "invasion3", end=".") =>>
At the original's values, <<= values("invasion2", "invasion3") =>>.

<<= theorem("interior-exists", notes=false) =>>[
  There is a positive equilibrium exactly when $rho_2 < 0$ and $rho_3 < 0$.
]
#proof[
  The last two coordinates of $E_4$ are $-i c rho_2 slash D$ and $-f b rho_3 slash D$, and the first is always positive.
]

== The empty habitat

The Jacobian matrix of @eq:two-predators is
<<= jacobian(end=".") =>>

<<= theorem("origin-unstable", "prey-alone-grow", "predators-alone-die", title="Section 5, the origin") =>>[
  The origin is unstable, with the eigenvalues $a$, $-d$ and $-g$. Prey alone grow, and predators alone die out (@fig:two-predators:alone).
]

<<= figure("alone", float=false) =>>[The prey alone, and the predators alone. The starts are (a) <<= start(1, scenario="figure-5-1") =>> and (b) <<= start(1, scenario="figure-5-2") =>>.]

== One predator

With either predator absent, @eq:two-predators is the model of Lotka and Volterra, and its solutions are periodic (@fig:two-predators:one-predator). At $E_2$ the Jacobian is
<<= jacobian("E2", end=".") =>>
It has the imaginary pair of that plane, of modulus $sqrt(a g)$, and the real eigenvalue $rho_2$. At the original's values they are <<= eigenvalues("E2", digits=8) =>>.

<<= figure("one-predator") =>>[The first predator without the second. The start is <<= start(1, scenario="figure-5-4") =>>.]

The original now repeats the argument of @ch:lotka, with a first integral. The function that served there becomes
<<= definitions("H", end=",") =>>
but in three dimensions it is no longer constant.

<<= theorem("first-integral") =>>[
  The function $H$ is constant along solutions.
][
  Its rate is $-u_2 (b (i u_1 - g) + h (c u_3 - a))$.
]

No other function could take its place, because a solution cannot approach a point while keeping a quantity that is least there. And the conclusion needs a hypothesis.

<<= theorem("E2-stable") =>>[
  The equilibrium $E_2$ is stable.
][
  If $rho_2 < 0$, it is neutrally stable.
]
#proof[
  If $rho_2 > 0$, it is unstable by @thm:linear. Let $rho_2 < 0$. As long as a solution stays near $E_2$, its coordinate $u_2$ decays exponentially, and the rate of $H$ is at most a constant times $u_2$. So $H$ changes in all by at most a constant times $u_2(0)$. A solution that starts close enough therefore never leaves a small level set of $H$. The closed orbits of the plane $u_2 = 0$ show that the stability is not asymptotic.
]

<<= theorem("E3-stable") =>>[
  The equilibrium $E_3$ is stable.
][
  If $rho_3 < 0$, it is neutrally stable.
]

<<= theorem("E2-stable-at-report-values", "E3-stable-at-report-values", title="Section 5, at the original's values", notes=false) =>>[
  Both $E_2$ and $E_3$ are neutrally stable.
]

So the original's conclusions are right for the values that it simulates.
<%- with scenario = "figure-5-3" %>
In @fig:two-predators:second-wins, which starts near $E_2 = <<= point("E2") =>>$, the first predator is down to <<= orbit("u2", 20, digits=2) =>> by $t = 20$.
<<= figure("second-wins") =>>[A disturbance of $E_2$. The prey and the second predator go on oscillating around <<= value("E2.u1") =>> and <<= value("E2.u3") =>>.]
<%- endwith %>
<%- with scenario = "figure-5-5" %>
In @fig:two-predators:first-wins, which starts near $E_3 = <<= point("E3") =>>$, the second is down to <<= orbit("u3", 20, digits=2) =>>.
<<= figure("first-wins") =>>[A disturbance of $E_3$. The prey and the first predator go on oscillating around <<= value("E3.u1") =>> and <<= value("E3.u2") =>>.]
<%- endwith %>
Neither solution returns to the equilibrium. Each ends on one of the closed orbits around it.

A more efficient rival changes the story (@fig:two-predators:invasions). With <<= values(scenario="first-predator-invades") =>> we have <<= values("invasion2", scenario="first-predator-invades") =>>, and with <<= values(scenario="second-predator-invades") =>> we have <<= values("invasion3", scenario="second-predator-invades") =>>. @fig:two-predators:invasion-map shows where each invasion succeeds. The two regions never overlap.

<<= figure("invasions", float=false) =>>[A rare predator takes over. In (a) it is the first, with <<= values(scenario="first-predator-invades") =>>, and in (b) the second, with <<= values(scenario="second-predator-invades") =>>.]

<<= figure("invasion-map") =>>[Invasion against the predators' gains $f$ and $i$. The colours come from the computed stability, and the lines from the formulas. Between the lines neither predator can invade, and $E_4$ exists.]

== Both predators

<<= theorem("E4-jacobian-entry-1-2") =>>[
  At $E_4$, the second entry of the Jacobian's first row is $(a h e b - e b^2 g - h b d c) slash D$.
][
  It is $(-a h e b - e b^2 g - h b d c) slash D$.
]

The other entries are printed correctly.
<%- if value("exists(E4)") %>
At the original's values, $E_4 = <<= point("E4") =>>$ and
<<= jacobian("E4", numeric=true, end=".") =>>
<% endif %>

<<= theorem("E4-eigenvalues") =>>[
  The eigenvalues are $0.5549352$ and $-0.2774676 plus.minus 1.1977505 i$.
][
  They are $1.5480856$ and $-0.7740428 plus.minus 2.4730018 i$.
]

The original concludes that $E_4$ is unstable, and that is true for all values of the parameters.

<<= theorem("E4-always-a-saddle", notes=false) =>>[
  Whenever $E_4$ is positive, it is a saddle.
]
#proof[
  No species limits itself, so the diagonal of the Jacobian is zero, and the eigenvalues add up to zero. Their product is the determinant, $D u_1 u_2 u_3$, which is positive. Hence one eigenvalue is real and positive, and the other two have a negative sum and a positive product.
]

The two predators can therefore never rest together. Like the competitors of the last chapter when each harms the other more than itself, they are in a race that the start decides.
<%- with scenario = "figure-5-7" %>
A solution that begins exactly at $E_4$ stays there, but the one from <<= start(1) =>> has $u_2 = <<= orbit("u2", 20) =>>$ and $u_3 = <<= orbit("u3", 20, digits=2) =>>$ at $t = 20$ (@fig:two-predators:interior and @fig:two-predators:space).

<<= figure("interior", float=false) =>>[The interior equilibrium. The solution starts (a) exactly on it and (b) at <<= start(1) =>>.]

<<= figure("space", float=false) =>>[The disturbed solution in space. It leaves the saddle $E_4$ for a closed orbit around $E_3$.]
<% endwith %>

<<= theory_table(scenarios=["figure-5-7", "first-predator-invades", "second-predator-invades"], claims=["origin-unstable", "E2-stable", "E2-stable-corrected", "E2-invaded", "E3-stable", "E3-stable-corrected", "E3-invaded", "E4-always-a-saddle"]) =>>

== Comparison of schemes

Every figure so far comes from an adaptive solver, which chooses its own steps. The original computes with the scheme of Crank and Nicolson, and ends by comparing it with others. For a step $Delta t$, and with $F_n = F(u^n)$, the schemes are
$
  "explicit Euler:" quad u^(n+1) &= u^n + Delta t F_n, \
  "midpoint:" quad u^(n+1) &= u^n + Delta t F(u^n + (Delta t)/2 F_n), \
  "Heun:" quad u^(n+1) &= u^n + (Delta t)/2 (F_n + F(u^n + Delta t F_n)), \
  "Crank–Nicolson:" quad u^(n+1) &= u^n + (Delta t)/2 (F_n + F_(n+1)),
$
and the classical Runge–Kutta scheme RK4, which weighs four slopes in each step. The scheme of Crank and Nicolson is implicit, and each step solves for $u^(n+1)$ by Newton's method. The original announces explicit Euler and then shows "modified Euler", a name that both the midpoint scheme and Heun's go by, so we try all three. It gives no step, and we take $Delta t = 0.02$.

<% with scenario = "schemes" %>
<% set errors = scheme_errors(steps=[0.02, 0.01, 0.005]) %>
The test is the solution from <<= start(1) =>>. It is a demanding one, since errors grow while it leaves the saddle and are never damped afterwards. To the eye, Crank–Nicolson agrees with the adaptive solver (@fig:two-predators:against-adaptive), with RK4 (@fig:two-predators:against-rk4) and with the midpoint scheme (@fig:two-predators:against-euler), as the original reports. Explicit Euler does not: it steps outwards along each tangent, so its oscillation grows.

<<= figure("against-adaptive") =>>[Crank–Nicolson and the adaptive solver. Their largest difference is <<= errors["crank-nicolson"].errors[0] | digits(2) =>>.]

<<= figure("against-rk4") =>>[Crank–Nicolson and RK4. The prey (a) look the same in both, but (b) the distances to the adaptive solution differ by orders of magnitude.]

<<= figure("against-euler") =>>[Crank–Nicolson and Euler's schemes. The prey are shown beside (a) the midpoint scheme and (b) explicit Euler.]

Curves that overlap may still differ greatly in accuracy. @tab:two-predators:schemes measures the largest error over all populations and all steps. At $Delta t = 0.02$ it is <<= errors["crank-nicolson"].errors[0] | digits(3) =>> for Crank–Nicolson, and <<= errors.rk4.errors[0] | digits(3) =>> for RK4, which the original calls identical. A scheme has _order_ $p$ if its error shrinks like $(Delta t)^p$, so that $p$ is the slope in @fig:two-predators:orders. We observe <<= errors.euler.order | digits(2) =>> for explicit Euler, <<= errors["crank-nicolson"].order | digits(2) =>> for Crank–Nicolson and <<= errors.rk4.order | digits(2) =>> for RK4, against $1$, $2$ and $4$ in theory. This problem is not stiff, so the implicit scheme gains little for its cost, and RK4 is the better choice.

<<= scheme_table(steps=[0.02, 0.01, 0.005]) =>>

<<= figure("orders") =>>[The error of each scheme against its step. Both scales are logarithmic.]
<% endwith %>

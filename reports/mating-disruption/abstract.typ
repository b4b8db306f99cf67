<% from "premises.typ" import natural_state, trapping, everything %>
<% set study = "control" %>
A synthetic sex pheromone draws male insects away from the females, and a trap baited with it also kills them. This
report asks how strong such a lure must be to control a pest. The model, due to Anguelov, Dufourd and Dumont, follows
immatures, unmated females, fertilised females and males.
<<= assuming(claims=["natural/form", "control/form"]) =>>[
  Its mating rate is limited by the females when males abound
  and by the males when they are scarce, which makes it a continuous, piecewise-smooth system of four differential
  equations.
]

<<= assuming(claims=natural_state + trapping + ["control/theorem-8a"]) =>>[
  Without control, a population that can grow and has males to spare settles at one positive equilibrium. A lure of any
  strength makes extinction locally stable, but it leaves the females of an established population untouched until it
  passes a first threshold $Y_p^*$. Beyond a second threshold $Y_p^(**)$ no positive equilibrium is left, and beyond a
  third, $hat(Y)_p^(**)$, a comparison with a cooperative system proves that every population dies out. For a life
  history modelled on a fruit fly, and with no trapping, the three are equivalent to
  <<= value("Yp_star", set={"alpha": 0}) =>>, <<= value("Yp_2star", set={"alpha": 0}) =>> and
  <<= value("Yp_hat", set={"alpha": 0}) =>> calling females. Traps that kill males at the rate <<= values("alpha") =>> a
  day divide all three by <<= value("1 + alpha/mu_M") | digits(3) =>>.
]

We follow the master's thesis of R. C. Karoun section by section, and test its statements about the model
numerically.
<<= assuming(claims=everything) =>>[
  Its main conclusions stand. The theorems on global stability must leave out populations that cannot breed,
  and the count of equilibria between the first two thresholds needs one more hypothesis, which can fail only for a pest
  whose basic offspring number is below 2. We give the corrected statements with proofs, and show that in the absence of
  trapping the second threshold already guarantees extinction.
]

<% from "forms.typ" import both -%>
= Two models with an Allee effect <ch:models>

== Introduction

<<= assuming(claims=both) =>>[We now put each law of growth @eq:laws into system @eq:common.] The two analyses take the same steps: we list the equilibria, according to which populations are present, and then test each for stability. The thesis marks the variables of the first model with hats and those of the second with tildes. We drop both, so a name such as $E_3$ refers to the model of the section in which it stands.

<% include "unlimited.typ" %>

<% include "logistic.typ" %>

<# The chapter of a study that has no template. Its heading is the study's title. #>
<% set m = model() %>

<% if m.about %><<= m.about =>><% endif %>

== <<= say("automatic.model") =>>

<<= say("automatic.equations", n=m.states | length) =>>
<<= equations() =>>
<% if m.definitions %>
<<= say("automatic.definitions") =>>
<<= definitions() =>>
<% endif %>
<<= say("automatic.tables" if m.parameters else "automatic.no_parameters") =>>

<<= state_table() =>>

<% if m.parameters %><<= parameter_table() =>><% endif %>

<% if m.autonomous %>
== <<= say("automatic.equilibria") =>>

<% if m.equilibria %>
<<= say("automatic.named") =>>
<<= definitions(m.equilibria) =>>
<% endif %>
<% if m.conserved %><<= say("automatic.conserved") =>><% endif %>
<% set found = equilibria() %>
<<= say("automatic.found", n=found | length) =>>
<% if found %><<= say("automatic.stable", n=found | selectattr("stable") | list | length) =>><% endif %>

<<= equilibrium_table() =>>

== <<= say("automatic.linearisation") =>>

<% if m.states | length <= 30 %>
<<= say("automatic.jacobian", n=m.states | length) =>>
<<= jacobian() =>>
<% else %>
<<= say("automatic.no_jacobian") =>>
<% endif %>
<% if m.reproduction %>
<<= say("automatic.reproduction", F="$F$" | safe, V="$V$" | safe) =>>
<<= reproduction() =>>
<% for e in found if e.reproduction is not none %>
<<= say("automatic.number", name=e.name, value=e.reproduction) =>>
<% if not e.sound_split %><<= say("automatic.unsound_split") =>><% endif %>
<% endfor %>
<% endif %>
<% endif %>

<% if m.claims %>
== <<= say("automatic.claims") =>>

<<= say("automatic.verdicts") =>>

<% for id in m.claims %>
<<= theorem(id) =>>
<% endfor %>
<% endif %>
<<= claim_table() =>>

<% if m.autonomous and found %>
== <<= say("automatic.theory") =>>

#lead[<<= say("automatic.methods") =>>]

<<= theory_table() =>>
<% endif %>

== <<= say("automatic.simulations") =>>

#lead[<<= say("automatic.orbits") =>>]

<<= fate_table() =>>

<% for id in m.figures %>
<<= figure(id, float=false) =>>
<% endfor %>

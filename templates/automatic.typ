<# The chapter of a study that has no template. Its heading is the study's title. #>
<% set m = model() %>
<% set size = m.states | length %>
<% set d = derived() %>
<% set own = m.definitions | reject("in", d.definitions if d else []) | list %>

<% if m.about %><<= m.about =>><% endif %>

<% if d and d.equilibria %><<= say("derived.overview") =>> <<= say("derived.verdicts") =>><% endif %>

== <<= say("automatic.model") =>>

<<= say("automatic.equations", n=size) =>>
<<= equations(end=".") =>>
<% if own %>
<<= say("automatic.definitions") =>>
<<= definitions(own, end=".") =>>
<% endif %>
<% for id in m.rescalings %>
<<= say("automatic.rescaling") =>>
<<= rescaling(id, end=".") =>>
<% endfor %>
<% set constants = (m.constants | select("in", own) | list)[:12] %>
<% if m.parameters -%>
<<= say("automatic.both_in", states=refer("tab:states"), parameters=refer("tab:parameters")) =>>
<<= say("automatic.tables") =>>
<%- else -%>
<<= say("automatic.states_in", table=refer("tab:states")) =>>
<<= say("automatic.no_parameters") =>>
<%- endif %>
<% if constants and m.scenarios -%>
<<= say("automatic.constants_in", table=refer("tab:values")) =>>
<%- elif constants -%>
<<= say("automatic.constants", values=values(constants)) =>>
<%- endif %>

<<= state_table() =>>

<% if m.parameters %><<= parameter_table() =>><% endif %>

<% if m.scenarios %>
<% for some in constants | batch(6) %>
<<= value_table(some) =>>
<% endfor %>
<% endif %>

<% if d and d.equilibria %>
<% include "templates/derived.typ" %>
<% else %>
<% if m.autonomous %>
== <<= say("automatic.equilibria") =>>

<% if m.equilibria %>
<<= say("automatic.named") =>>
<<= definitions(m.equilibria, end=".") =>>
<% endif %>
<% set found = equilibria() %>
<% if m.conserved %><<= say("automatic.totals", n=m.total_count, totals=m.totals) =>><% endif %>
<% if m.counter_count %><<= say("automatic.counters", n=m.counter_count, counters=m.counters) =>><% endif %>
<<= say("automatic.found", n=found | length) =>>
<%- if found %> <<= say("automatic.stable", n=found | selectattr("stable") | list | length) =>><% endif %>
<%- if found or m.scenarios %> <<= say("automatic.listed_in", table=refer("tab:equilibria")) =>><% endif %>
<%- if m.solves %> <<= say("automatic.solves", table=refer("tab:claims")) =>><% endif %>

<% if found or m.scenarios %><<= equilibrium_table() =>><% endif %>

<% if m.solves %><<= claim_table(m.solves) =>><% endif %>

== <<= say("automatic.linearisation") =>>

<% if size <= 30 %>
<<= say("automatic.jacobian", n=size) =>>
<<= jacobian(expand=false, end=".") =>>
<% else %>
<<= say("automatic.no_jacobian") =>>
<% endif %>

<# Where a state is zero the Jacobian is simple enough to be worth printing again. #>
<% for e in found if size <= 8 and e.boundary and e.smooth and e.names and e.names[0] in m.formulas %>
<<= say("automatic.jacobian_at", name=maths(e.names[0])) =>>
<<= jacobian(e.names[0], expand=false, end=".") =>>
<<= say("automatic.spectrum", n=size, name=maths(e.names[0]), eigenvalues=e.eigenvalues, kind=e.kind) =>>
<% endfor %>

<% if m.reproduction %>
<% set empty = found | rejectattr("reproduction", "none") | list %>
<<= say("automatic.reproduction", F="$F$" | safe, V="$V$" | safe) =>>
<%- if empty | length == 1 and empty[0].smooth and empty[0].names[0] in m.formulas %>
<<= reproduction(empty[0].names[0], expand=false, end=".") =>>
<%- else %>
<<= reproduction(expand=false, end=".") =>>
<%- endif %>
<%- for e in empty %>
<%- if e.reproduction_formula and e.sound_split %>
<<= say("automatic.number_formula", name=e.name) =>>
$ cal(R)_0 = <<= e.reproduction_formula =>>. $
<<= say("automatic.number_value", value=e.reproduction) =>>
<%- else %>
<<= say("automatic.number", name=e.name, value=e.reproduction) =>>
<%- endif %>
<%- if not e.sound_split %> <<= say("automatic.unsound_split") =>><% endif %>
<%- endfor %>
<% endif %>
<% endif %>

<% if m.claims or m.chains or (m.solves and not m.autonomous) %>
== <<= say("automatic.claims") =>>

<<= say("automatic.verdicts") =>>
<<= say("automatic.scope") =>>

<% for id in m.claims %>
<<= theorem(id) =>>
<% for steps in m.chains if steps.of == id %>
<<= say("automatic.steps") =>>
<<= chain(steps.id, end=".") =>>
<% endfor %>
<% endfor %>
<% for steps in m.chains if steps.of not in m.claims %>
<<= say("automatic.chain", statement=refer("claim:" ~ steps.of)) if steps.of else say("automatic.calculation") =>>
<<= chain(steps.id, end=".") =>>
<% endfor %>
<% endif %>
<<= claim_table() =>>

<% if m.autonomous and found %>
== <<= say("automatic.theory") =>>

#lead[<<= say("automatic.methods") =>> <<= say("automatic.results_in", table=refer("tab:theory")) =>>]

<<= theory_table() =>>
<% endif %>

== <<= say("automatic.simulations") =>>

<% set drawn = m.figures | reject("in", m.repeated) | list %>
#lead[
  <<= say("automatic.orbits") =>>
  <<= say("automatic.fates_in", table=refer("tab:fates")) =>>
  <<= say("automatic.drawn_in", n=drawn | length, first=refer("fig:" ~ drawn[0]), last=refer("fig:" ~ drawn[-1])) =>>
]

<<= fate_table() =>>

<% for id in m.figures %>
<<= figure(id, float=false, repeat=false) =>>
<% endfor %>
<% endif %>

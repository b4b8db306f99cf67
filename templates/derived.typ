<# The rest of the automatic chapter, where theorems were derived from the equations. #>
<% set m = model() %>
<% set d = derived() %>
<% set r = d.reproduction %>
<% set tone = "infection" if r and r.infection else "general" %>
<% set found = equilibria() %>
<% set derived_ids = d.theorems | map(attribute="id") | list %>

<# The symbols that some theorems use and that have not been explained, and then the theorems as one. #>
<% macro stated(theorems, kind="theorem", name=none, argument=true) -%>
  <%- if theorems -%>
    <%- set names = definitions(theorems | map(attribute="uses") | sum(start=[]), missing=true, end=".") -%>
    <%- if names %><<= say("derived.let") =>>
<<= names =>>
    <%- endif %>

    <% if name -%>
      <<= theorem(theorems | map(attribute="id") | list, kind=kind, name=name, argument=argument) =>>
    <%- else -%>
      <<= theorem(theorems | map(attribute="id") | list, kind=kind, argument=argument) =>>
    <%- endif %>
  <%- endif -%>
<%- endmacro %>

<% macro where(names) -%>
  <%- set shown = definitions(names, missing=true, end=".") -%>
  <%- if shown %> <<= say("derived.here") =>>
<<= shown =>>
  <%- endif -%>
<%- endmacro %>

<% macro gaps(kinds, about=none) -%>
  <%- for gap in d.omitted if gap.kind in kinds and (not about or gap.about == about) %> <<= say("derived.gaps." ~ gap.kind, n=gap.count, names=gap.names) =>><% endfor -%>
<%- endmacro %>

<# An equilibrium: which states it has, its formula, and when it exists. #>
<% macro presented(e) -%>
  <%- set name = maths(e.name) -%>
  <%- set theorems = d.theorems | selectattr("equilibrium", "eq", e.name) | list -%>
  <%- if r and e.name == r.at and r.infection -%>
    <<= say("derived.free", n=e.absent_count, name=name, absent=e.absent) =>>
  <%- elif not e.present_count -%>
    <<= say("derived.origin", name=name) =>>
  <%- elif e.absent_count -%>
    <<= say("derived.boundary", n=e.absent_count, name=name, absent=e.absent) =>>
  <%- else -%>
    <<= say("derived.interior." ~ tone, name=name) =>>
  <%- endif -%>
  <%- if e.root -%>
    <%- set coefficients = definitions(e.root.coefficients, missing=true, end=".") -%>
    <%- if coefficients or not e.root.coefficients %> <<= say("derived.root", state=maths(e.root.state)) =>>
<<= e.root.equation =>>
<<= say("derived.with") if coefficients else say("derived.explicit") =>>
<<= coefficients =>>
    <%- else %> <<= say("derived.other_root", state=maths(e.root.state)) =>>
    <%- endif -%>
    <%- if not e.formula and e.root.others %>
<<= say("derived.others", state=maths(e.root.state)) =>>
<<= e.root.others =>>
<<= where(e.root.uses) =>>
    <%- endif -%>
  <%- endif -%>
  <%- if not e.present_count -%>
    <%- set _ = definitions([e.name], missing=true) -%>
  <%- elif e.formula %> <<= say("derived.thus" if e.root else "derived.given_by") =>>
<<= definitions([e.name], missing=true, end=".") or definitions(e.name, end=".") =>>
  <%- endif -%>
  <<= gaps(["no_formula", "long_formula"], e.name) =>>
  <%- set existence = theorems | selectattr("topic", "eq", "existence") | list -%>
  <%- set counts = theorems | selectattr("topic", "eq", "count") | list -%>
  <%- if not existence and e.present_count %> <<= gaps(["existence"], e.name) or say("derived.always_exists") =>><% endif %>

<<= stated(theorems | selectattr("topic", "eq", "root") | list, kind="lemma") =>>

<<= stated(existence, kind="proposition") =>>

  <% if counts %><<= say("derived.descartes", degree=e.root.degree if e.root else "") =>><% endif %>
<<= stated(counts, kind="proposition") =>>
<%- endmacro %>

<% macro spectrum(e) -%>
  <%- if e.jacobian %><<= say("derived.jacobian_at", name=maths(e.name)) =>>
<<= e.jacobian =>>
  <%- endif -%>
  <<= where(e.uses) =>>
  <%- if e.eigenvalue_count %> <<= say("derived.eigenvalues" if e.blocks else "derived.all_eigenvalues", n=e.eigenvalue_count, list=e.eigenvalues) =>><% endif -%>
  <%- for block in e.blocks -%>
    <%- set place = "whole" if not e.eigenvalue_count and loop.length == 1 else "rest" if e.eigenvalue_count and loop.length == 1 else "block" -%>
    <%- if block.kind == "pair" %> <<= say("derived.pair." ~ place) =>>
<<= block.display =>>
<<= where(block.uses) =>> <<= say("derived.pair.criterion") =>>
    <%- elif block.kind == "larger" %> <<= say("derived.larger." ~ place, polynomial=block.polynomial) =>>
<<= definitions(block.uses, missing=true, end=".") =>>
<<= say("derived.larger.criterion", criterion=block.criterion) =>>
      <%- if block.display %> <<= say("derived.here") =>>
<<= block.display =>>
      <%- endif -%>
    <%- elif block.kind == "unstable" %> <<= say("derived.symptoms." ~ block.symptom, value=block.value) =>><<= where(block.uses) =>>
    <%- elif block.kind == "invasion" %> <<= say("derived.invasion", matrix="$F - V$" | safe, number=maths(block.number)) =>>
    <%- else %> <<= say("derived.long_block", size=block.size) =>>
    <%- endif -%>
  <%- endfor -%>
<%- endmacro %>

<% if d.assumption %><<= say("derived.assumption", condition=d.assumption) =>><% endif %>
<%- if d.sums %> <<= say("derived.sums") =>>
<<= definitions(d.sums, end=".") =>>
<%- endif %>

== <<= say("derived.titles.bounds") =>>

<% set positivity = d.theorems | selectattr("topic", "eq", "positivity") | list %>
<% set bounds = d.theorems | selectattr("topic", "eq", "bounds") | list %>
<% if positivity %>
<<= say("derived.meaningful") =>>
<<= stated(positivity, kind="proposition") =>>
<% if d.edges %>
#proof[
  <<= say("derived.edges") =>>
  <<= d.edges =>>
  <<= say("derived.nagumo") =>>
]
<% endif %>
<% endif %>

<% if d.totals -%>
<%- set names = definitions(d.populations, missing=true, end=".") -%>
<%- if names %><<= say("derived.let") =>>
<<= names =>>
<%- endif %>
<<= say("derived.totals", n=d.populations | length) =>>
<<= d.totals =>>
<%- endif %>
<%- if bounds %> <<= say("derived.bounded") =>><% endif %>
<<= gaps(["bounds"]) =>>
<<= stated(bounds, kind="proposition") =>>

== <<= say("automatic.equilibria") =>>

<<= say("derived.faces") =>>
<%- if m.conserved %> <<= say("automatic.totals", n=m.total_count, totals=m.totals) =>><% endif %>
<%- if m.counter_count %> <<= say("automatic.counters", n=m.counter_count, counters=m.counters) =>><% endif %>
<<= say("derived.found" if d.complete else "derived.found_some", n=d.equilibria | length) =>>
<<= gaps(["faces", "unsolved", "continuum", "out_of_range", "unconfirmed"]) =>>

<% for e in d.equilibria %>
<<= presented(e) =>>

<% if r and e.name == r.at %>
== <<= say("derived.titles.reproduction") =>>

<<= say("derived.compartments." ~ tone, n=r.size, compartments=r.compartments) =>>
<<= say("derived.new." ~ tone, n=r.new_count, terms=r.new) =>>
<<= say("derived.split", name=maths(r.at), F="$F$" | safe, V="$V$" | safe) =>>
<<= reproduction(r.at, expand=false, end=".") =>>
<% if r.formula -%>
<%- set formula = definitions([r.name], missing=true, end=".") or definitions(r.name, end=".") -%>
<%- for one in d.theorems if one.topic == "reproduction" %>
<<= theorem(one.id, kind="proposition", argument=false) =>>[
  <<= say("derived.radius", matrix="$F V^(-1)$" | safe) =>>
  <<= formula =>>
]
<% else -%>
<<= say("derived.radius", matrix="$F V^(-1)$" | safe) =>>
<<= formula =>>
<%- endfor %>
<%- else -%>
<<= say("derived.no_radius", matrix="$F V^(-1)$" | safe, name=maths(r.name)) =>>
<%- set _ = definitions([r.name], missing=true) %>
<%- endif %>
<<= say("derived.meaning." ~ tone) =>> <<= say("automatic.constants", values=values(r.name)) =>>

<% if not loop.last %>
== <<= say("derived.titles.further." ~ tone, n=loop.revindex0) =>>
<% endif %>
<% endif %>
<% endfor %>

<<= say("automatic.found", n=found | length) =>>
<<= say("derived.table", table=refer("tab:equilibria")) =>>
<%- if m.solves %> <<= say("automatic.solves", table=refer("tab:claims")) =>><% endif %>

<<= equilibrium_table() =>>

<% if m.solves %><<= claim_table(m.solves) =>><% endif %>

== <<= say("derived.titles.stability") =>>

<% if m.states | length <= 12 -%>
<<= say("automatic.jacobian", n=m.states | length) =>>
<<= jacobian(expand=false, end=".") =>>
<%- else -%>
<<= say("automatic.no_jacobian") =>>
<%- endif %>
<%- if m.conserved or m.counter_count %> <<= say("derived.level_set") =>><% endif %>

<% for e in d.equilibria %>
<% set theorems = d.theorems | selectattr("equilibrium", "eq", e.name) | list %>
<% set local = theorems | selectattr("topic", "in", ["stability", "instability"]) | list %>
<% set is_told = e.eigenvalue_count or e.blocks %>
<% if is_told and local and local[0].proved and not e.blocks | selectattr("kind", "eq", "long") | list and not local[0].uses | select("in", e.blocks | selectattr("kind", "eq", "larger") | map(attribute="uses") | sum(start=[])) | list %>
<<= stated(local, argument=false) =>>
#proof[
  <<= spectrum(e) =>>
  <% if e.blocks and e.blocks[0].kind == "unstable" -%>
  <%- elif local[0].topic == "instability" -%>
    <<= say("derived.hence.unstable" if not local[0].condition else "derived.hence.unstable_if", name=maths(e.name), condition=local[0].condition or "") =>>
  <%- elif local[0].exact -%>
    <<= say("derived.hence.exactly" if theorems | selectattr("topic", "eq", "existence") | list else "derived.hence.just", condition=local[0].condition) =>>
  <%- else -%>
    <<= say("derived.hence.if" if local[0].condition else "derived.hence.always", name=maths(e.name), condition=local[0].condition or "") =>>
  <%- endif %>
]
<% else %>
<% if is_told %><<= spectrum(e) =>><% endif %>
<<= gaps(["stability", "critical"], e.name) =>>

<<= stated(local, argument=not is_told) =>>
<% endif %>
<% endfor %>

<% set attraction = d.theorems | selectattr("topic", "eq", "attraction") | list %>
<% set lasting = d.theorems | selectattr("topic", "in", ["persistence", "cycles"]) | list %>
<% if attraction or lasting %>
== <<= say("derived.titles.global") =>>

<<= say("derived.global") =>><<= gaps(["attraction"]) =>>

<% for one in attraction + lasting %>
<<= stated([one], argument=false) =>>
<% if one.proof %>#proof[<<= one.proof =>>]<% endif %>
<% endfor %>
<% endif %>

<% set changes = d.theorems | selectattr("topic", "in", ["transcritical", "forward", "backward", "fold", "hopf", "criticality"]) | list %>
<% if changes or d.diagram %>
== <<= say("derived.titles.bifurcations") =>>

<% for e in d.equilibria %>
<% set own = changes | selectattr("equilibrium", "eq", e.name) | list %>
<% for topics in [["transcritical", "forward", "backward"], ["fold"], ["hopf", "criticality"]] %>
<% for parameter, group in own | selectattr("topic", "in", topics) | groupby("critical") %>
<<= say("derived.crossing." ~ topics[0], name=maths(e.name)) =>>
<%- if group[0].topic in ["forward", "backward"] %> <<= say("derived.direction", name=maths(e.name)) =>><% endif %>
<<= stated(group) =>>
<% endfor %>
<% endfor %>
<% endfor %>

<% if d.diagram %>
<% set points = bifurcations(d.diagram.parameter, d.diagram.from, d.diagram.to) %>
<<= say("derived.diagram", figure=refer("fig:" ~ d.diagram.figure), parameter=maths(d.diagram.parameter)) =>>
<%- set met = namespace(points=[]) %>
<%- for point in points[:6] %>
  <%- set met.points = met.points + [say("derived.point", kind=point.name, parameter=maths(d.diagram.parameter), value=point.value)] %>
<%- endfor %>
<%- if points %> <<= say("derived.points", list=met.points) =>><% endif %>

<<= figure(d.diagram.figure) =>>
<% endif %>
<% endif %>

<% set authored = m.claims | reject("in", derived_ids) | list %>
<% if authored or m.chains %>
== <<= say("derived.titles.authored") =>>

<% for id in authored %>
<<= theorem(id) =>>
<% endfor %>
<% for steps in m.chains %>
<<= say("automatic.chain", statement=refer("claim:" ~ steps.of)) if steps.of else say("automatic.calculation") =>>
<<= chain(steps.id, end=".") =>>
<% endfor %>
<% endif %>

== <<= say("automatic.simulations") =>>

<% set regimes = d.regimes | map(attribute="scenario") | list %>
<% if d.regimes %><<= say("derived.regimes", n=d.regimes | length) =>><% endif %> <<= say("automatic.orbits") =>>

<% set shown = namespace(ids=[d.diagram.figure] if d.diagram else []) %>
<% for regime in d.regimes %>
<% with scenario = regime.scenario %>
<% set ending = "-" ~ scenario if regime.changed else "" %>
<% set ids = ["dynamics" ~ ending, "series" ~ ending] | select("in", m.figures) | list %>
<% set stable = equilibria() | selectattr("stable") | map(attribute="name") | list %>
<<= say("derived.setting.changed" if regime.changed else "derived.setting.own" if scenario == "default" else "derived.setting.reference", scenario=scenario, values=values(regime.changed) if regime.changed else "") =>>
<%- if r %> <<= say("derived.setting.number", value=values(r.name)) =>><% endif %>
<<= say("derived.setting.stable", n=stable | length, names=stable) =>>
<%- for start_number in range(1, regime.starts + 1) %> <<= say("derived.setting.orbit", start=start(start_number), fate=fate(start_number)) =>><% endfor %>
<%- if ids %> <<= say("derived.setting.figure", figure=refer("fig:" ~ ids[0])) =>><% endif %>

<% for id in ids %>
<<= figure(id, repeat=false) =>>
<% endfor %>
<% set shown.ids = shown.ids + ids %>
<% endwith %>
<% endfor %>

<% set others = m.figures | reject("in", shown.ids) | list %>
<% set drawn = others | reject("in", m.repeated) | list %>
<<= say("derived.fates", table=refer("tab:fates")) =>>
<%- if drawn %> <<= say("derived.further_figures", n=drawn | length, first=refer("fig:" ~ drawn[0]), last=refer("fig:" ~ drawn[-1])) =>><% endif %>

<<= fate_table() =>>

<% for id in others %>
<<= figure(id, repeat=false) =>>
<% endfor %>

== <<= say("automatic.theory") =>>

#lead[<<= say("automatic.methods") =>> <<= say("automatic.results_in", table=refer("tab:theory")) =>>]

<<= theory_table() =>>

== <<= say("derived.titles.conclusion") =>>

<% if r %><<= say("derived.conclusion.threshold." ~ tone, name=maths(r.name)) =>><% endif %>
<%- for e in d.equilibria %>
  <%- set own = d.theorems | selectattr("equilibrium", "eq", e.name) | list %>
  <%- set name = maths(e.name) %>
  <%- set local = own | selectattr("topic", "in", ["stability", "instability"]) | first | default(none) %>
  <%- set global = own | selectattr("topic", "eq", "attraction") | first | default(none) %>
  <%- if local and local.topic == "instability" and not local.condition %> <<= say("derived.conclusion.unstable", name=name) =>>
  <%- elif local and local.topic == "stability" %> <<= say("derived.conclusion." ~ ("exactly" if local.exact and own | selectattr("topic", "eq", "existence") | list else "just" if local.exact else "if" if local.condition else "always"), name=name, condition=local.condition or "", theorem=refer("claim:" ~ local.id)) =>>
    <%- if global %> <<= say("derived.conclusion." ~ ("global_too" if global.condition == local.condition else "global" if global.condition else "global_always"), condition=global.condition or "", theorem=refer("claim:" ~ global.id)) =>><% endif %>
  <%- endif %>
  <%- for one in own if one.topic in ["backward", "hopf"] %> <<= say("derived.conclusion." ~ one.topic, name=name, theorem=refer("claim:" ~ one.id)) =>><% endfor %>
<%- endfor %>

<% set stable = found | selectattr("stable") | map(attribute="name") | list %>
<<= say("derived.conclusion.reference", n=stable | length, names=stable) =>>
<%- set tested = d.theorems | rejectattr("proved") | list %>
<<= say("derived.conclusion.tested", n=tested | length) =>>
<<= gaps(["bounds", "existence", "stability", "critical", "attraction"]) =>>

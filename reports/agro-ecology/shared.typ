<# The equations that the prose describes. A passage that rests on one passes it to `assuming`. #>
<% set wood = ["x' == r*x*(1 - x/W) - c*x*y", "y' == y*(k*c*x - a)"] %>
<% set vines = ["y' == y*(k*b*z/(H + z) - a)", "z' == z*(e - b*y/(H + z))"] %>
<% set insects = "x1' == r*x1*(1 - x1/W) - c*x1*x2" %>
<% set spiders = "x2' == x2*(k*c*x1 + k*b*x3/(H + x3) - a)" %>
<% set pests = "x3' == x3*(e - b*x2/(H + x3))" %>
<% set landscape = [insects, spiders, pests] %>

<# The values of scenario `of` that differ from those of `base`, between two phrases; nothing if there are none. #>
<% macro differences(study, of, base, before, after="") -%>
<%- set found = namespace(names=[]) -%>
<%- for name in model(study=study).parameters if value(name, study=study, scenario=of) != value(name, study=study, scenario=base) -%>
<%- set found.names = found.names + [name] -%>
<%- endfor -%>
<%- if found.names %><<= before =>><<= values(*found.names, study=study, scenario=of) =>><<= after =>><% endif -%>
<%- endmacro %>

<# A sentence for a scenario that no longer has the values of the thesis's figure. #>
<% macro departure(study, scenario) -%>
<<= differences(study, scenario | replace("figure", "printed"), scenario, " (We depart here from the thesis, which has ", ".)") =>>
<%- endmacro %>

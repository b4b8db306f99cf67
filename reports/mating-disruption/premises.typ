<# The claims on which several passages rest. #>
<% set natural_state = ["abundance/r0-formula", "natural/EE.solves", "natural/first-piece", "natural/theorem-5b-corrected"] %>
<% set first_threshold = ["control/EE.solves", "control/regular", "control/weak-control"] %>
<% set second_threshold = ["control/second-piece", "control-scarcity/equation-3-4", "control/theorem-8c-corrected", "control/theorem-8d", "control/remark-3-fold"] %>
<% set third_threshold = ["control/comparison", "auxiliary/form", "auxiliary/equation-3-8", "control/theorem-10b"] %>
<% set thresholds = first_threshold + second_threshold + third_threshold %>
<% set trapping = thresholds + ["control/trapping-first", "control/trapping-others"] %>
<% set everything = ["natural/*", "abundance/*", "scarcity-reduced/*", "scarcity/*", "natural-cooperative/*", "control/*", "control-abundance/*", "control-scarcity/*", "auxiliary/*"] %>

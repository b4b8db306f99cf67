<# The claims that the equations are those which the text discusses, for `assuming(claims=...)`. #>
<% set linear = ["linear-growth/prey-form", "linear-growth/disease-form", "linear-growth/predator-form"] %>
<% set logistic = ["logistic-growth/prey-form", "logistic-growth/disease-form", "logistic-growth/predator-form"] %>
<% set both = linear + logistic %>
<% set prey = [linear[0], logistic[0]] %>
<% set disease = [linear[1], logistic[1]] %>
<% set predators = [linear[2], logistic[2]] %>
<# And those that the loss of the prey is stable, and that no state without predators is. #>
<% set extinction = ["linear-growth/theorem-14-corrected", "logistic-growth/theorem-21-corrected"] %>
<% set invasion = ["linear-growth/theorem-13", "linear-growth/theorem-15", "linear-growth/theorem-16", "logistic-growth/theorem-20", "logistic-growth/theorem-22", "logistic-growth/theorem-23"] %>
<# And those that the thesis's equilibria are equilibria. #>
<% set formulas = ["linear-growth/E0.solves", "linear-growth/E1.solves", "linear-growth/E2.solves", "linear-growth/E3.solves", "linear-growth/theorem-12-e4-formula", "logistic-growth/theorem-19-always", "logistic-growth/E5.solves", "logistic-growth/theorem-19-e4-formula"] %>
<# Whether the herd of the fatal scenario outlasts two swings of the disease, whose frequency is about beta*sqrt(S*I). #>
<% set swings = value("count(S > 0 and I > 0 and P > 0) == 1", study="logistic-growth", scenario="collapse") and orbit("S - A", value("4*pi/(beta*sqrt(Es.S*Es.I))", study="logistic-growth", scenario="collapse"), study="logistic-growth", scenario="collapse") > 0 %>

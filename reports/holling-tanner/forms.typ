<# The equations that the prose describes, as conditions for `assuming`. #>
<% set prey = "x' == x*(1 - x) - a*x*y/(x + e1)" %>
<% set predator = "y' == b*y*(1 - y/(x + e2))" %>

<% set bottom = "x' == x*(1 - x) - x*y/(x + a)" %>
<% set middle = "y' == -b*y + c*x*y/(x + a) - y*z/(y + d)" %>
<% set top = "z' == p*z - q*z^2/(y + r)" %>

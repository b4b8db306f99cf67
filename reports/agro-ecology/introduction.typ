<% from "shared.typ" import landscape -%>
= Introduction

An insecticide buys a harvest at two prices. It harms species that were never its target, and it selects the pests that can survive it, so that in time it stops working. Biological control tries to avoid both by leaving the work to the pests' natural enemies. Spiders are good candidates, since they are already present in nearly every crop and will eat most insects that they can catch @nyffeler @wise.

A vineyard, however, is a poor home for them. It is disturbed throughout the year, and offers much of one food and little else. Wandering spiders, which hunt without a web, can move to where the hunting is better @morse, and there is evidence that they seek a mixed diet @greenstone. What lies around the vines therefore matters. A survey of Italian vineyards found that the variety of the landscape, and its woods above all, shapes the community of spiders @isaia. These uncultivated patches are the first to go when farming becomes more intensive.

Venturino and his colleagues put the question into equations @venturino2008. Their landscape is a sea of vines with small islands of wood. Each habitat has its own insects, and one population of spiders hunts in both. <<= assuming(*landscape, study="three-species") =>>[The wood is small, so its insects are limited by space. The vineyard is large, so its insects are limited by nothing but the spiders, who can eat only so many.] The thesis of Mahroug @mahroug, which this report follows, analyses that model and its two halves.

We ask three things of it. Can the spiders keep the pest out of the vineyard? If not, can they hold it at a steady level? And how large a disturbance does such control survive?

@ch:biology introduces the animals, and @ch:tools the mathematics. @ch:two takes one habitat at a time, and @ch:three joins them. The conclusion takes up the question of periodic solutions, with which the thesis ends.

*How to read this report.* The tag “[thesis]” after a number says that it is the one in the thesis; results with a letter are ours. Numbered equations keep their numbers too, so some are skipped. A figure's caption gives its number in the thesis, if it has one. Our copy has the captions but not the pictures, so the starting points and durations are our choice, with one exception that we point out. A statement in a box has been tested numerically, over stated ranges of the parameters or at the values that it names. The verdict _holds_ means that the search found no counterexample. That is evidence, and the proof is a separate matter. The calculations in the proofs are tested in the same way, and a displayed step that passes has a tick.

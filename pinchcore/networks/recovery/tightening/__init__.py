"""The fewest units at the energy targets, for plants of many straight streams.

Every network that this search visits meets the targets exactly, but may fall short of the approach. The shortfall is
priced, and its price rises until none is left. The search chooses only the structure: Newton's method finds the duties
and the split fractions for each.
"""

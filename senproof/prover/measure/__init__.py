"""Relations between probabilities that do not come from a closed form.

Additivity over the cells of a Venn diagram, and the positive association of increasing events.
"""

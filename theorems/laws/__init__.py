"""The laws of the dynamic gates, and the report's networks with those laws filled in."""

ORDER = ("priority", "spares", "shared_spare", "diagram", "networks")

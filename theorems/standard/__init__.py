"""Standard results of reliability theory, with a module for each topic."""

ORDER = (
    "gates",
    "temporal",
    "lifetimes",
    "probability",
    "monotonicity",
    "structures",
    "bounds",
    "spares",
    "priority",
    "products",
    "identical",
    "votes",
    "counting",
    "redundancy",
    "benes",
)

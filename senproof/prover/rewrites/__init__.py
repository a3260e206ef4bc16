"""The entries of the table of rewrites: steps towards the normal forms."""

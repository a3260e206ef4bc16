"""An event as a graph of gates: its modules, orders of its variables, and decision diagrams.

The prover and the analysis of trees share it. Nothing here is trusted: the kernel and `replay`
check what comes of it with code of their own.
"""

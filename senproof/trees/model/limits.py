"""The sizes past which a tree is refused. docs/spec/tree-limits.md lists them."""

MAX_BYTES = 8 << 20
MAX_XML_ELEMENTS = 400_000
MAX_MARKUP_DEPTH = 100  # of XML elements, and of JSON lists and objects
MAX_COMMON_CAUSES = 5000  # events that one common-cause group expands to
MAX_ELEMENTS = 50_000
MAX_PATHS = 10_000  # through the event trees, from all initiating events together
MAX_PATH_LENGTH = 200  # forks and links on one path, and what it collects
MAX_INSTRUCTIONS = 1_000_000  # branches, instructions and tests that all paths go through
MAX_FIGURES = 2_000_000  # sequences times instants
MAX_DEPTH = 400  # gates and dependencies above one another
MAX_UNROLLED = 100_000  # elements of a cycle of dependencies, times its triggers
MAX_DYNAMIC_INPUTS = 64  # of one spare or PAND gate
MAX_NESTING = 32  # spare and PAND gates above one another
MAX_STATES = 600_000  # that are explored of one Markov chain, by default
MAX_PHASES = 1000
MAX_EXPRESSION = 200  # operators in one value
MAX_WARNINGS = 100  # that are printed of a file
MAX_BITS = 2400  # of a numerator and its denominator; a longer fraction is rounded
MAX_DETOURS = 300_000  # ways through a node, in the elimination of a diagram's nodes

"""What a tree's wiring alone decides: its relevant elements, its modules and its leaves."""

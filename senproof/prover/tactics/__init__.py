"""The entries of the table of tactics, in a file for each kind of reasoning."""

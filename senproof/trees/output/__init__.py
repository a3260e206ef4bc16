"""A tree's result as text, JSON, CSV and a page."""

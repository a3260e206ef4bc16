"""These files hold the tests' material. One imports another, so a test loads them by their path."""

collect_ignore = ["law_steps.py"]

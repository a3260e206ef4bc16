"""These files hold the tests' material. One imports another, so a test loads them by their path."""

collect_ignore = ["derivations.py", "derived_rules.py", "law_steps.py"]

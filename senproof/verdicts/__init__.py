"""From a statement or a model to a Result: `prove`, `derive` and `dual`."""

"""The user's hints as tactics. `tactics` is the place to start reading."""

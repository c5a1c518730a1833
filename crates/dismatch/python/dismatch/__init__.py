"""Holds the `dismatch` command. `python -m dismatch` runs it."""

"""The open project: its undo history and the jobs that follow it."""

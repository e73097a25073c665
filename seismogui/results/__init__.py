"""The drift plot, and the Results and Report workspaces."""

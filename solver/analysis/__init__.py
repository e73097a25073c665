"""Linear analysis: members, condensation to storey drifts, modes and response."""

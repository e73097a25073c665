"""Design methods, one module or package each."""

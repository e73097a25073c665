"""The building as frozen, checked data, and the edits that return changed copies of it."""

"""One module a file format, each with a `NAME` and a `read`; `recognises` goes by content."""

"""Work in the background: start, watch, stop."""

"""A whole piece of work, and how it is kept. docs/studies.md describes the format."""

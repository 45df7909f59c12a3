"""How large an input may be. docs/inputs.md states these, and gives the reasons."""

MOST_BYTES = 300 * 2**20  # also in .streamlit/config.toml
MOST_UNPACKED_BYTES = 2**30
MOST_ROWS = 1_500_000  # of a log, those that are left once it is filtered
MOST_ROWS_TO_MERGE = 3_000_000
MOST_CELLS = 50_000_000
MOST_SITES = 65_000  # the search numbers sites in 16 bits
MOST_PAIRS = 250_000_000  # of a point and a site; the search keeps 6 bytes for each
MOST_MERGED_PAIRS = 10_000_000_000  # where the search may merge nearby points to fit those
MOST_JUNCTION_PAIRS = 500_000_000  # of a site and a junction next to demand, at 8 bytes each
MOST_STUDY_BYTES = 4 * 2**30  # unpacked; a matrix of the most pairs takes 2 GB

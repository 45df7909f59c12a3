"""What a plan means: who goes where, what changes and for whom, and how sure that is."""

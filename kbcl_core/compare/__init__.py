"""Races between methods: batches of runs, their measures and their statistics."""

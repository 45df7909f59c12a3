"""Layers, problems, plans and fronts: frozen, and validated when built."""

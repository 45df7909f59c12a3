"""From a problem to a front. Arrays only, no geometry; docs/method.md is the guide."""

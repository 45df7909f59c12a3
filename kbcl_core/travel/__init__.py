"""From two layers to the distances between them."""

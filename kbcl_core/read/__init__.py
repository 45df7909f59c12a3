"""From a file to a layer, with notes on what was assumed."""

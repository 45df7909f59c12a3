"""What the columns of a city's own layer of streets say, where it has no OpenStreetMap tags."""

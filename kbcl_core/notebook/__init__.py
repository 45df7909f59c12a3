"""What an analyst needs in a notebook: views, charts, GeoDataFrames and studies."""

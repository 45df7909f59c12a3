"""What a plan means on the ground: catchments and assignments."""

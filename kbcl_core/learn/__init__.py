"""The small problems and the questions of the lesson."""

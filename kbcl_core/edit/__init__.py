"""Data that is still being put together: uploaded, drawn and corrected."""

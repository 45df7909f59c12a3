"""The app's widgets and the state of a visit. All the work is done in kbcl_core."""

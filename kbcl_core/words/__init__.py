"""Results as sentences, which the app, the commands and the report share."""

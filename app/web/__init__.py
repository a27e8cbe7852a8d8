"""The self-check page and the HTTP API."""

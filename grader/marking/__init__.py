"""Compares what was read with the key, part by part."""

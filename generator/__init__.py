"""Families of exercises, their codes, and their rendering."""

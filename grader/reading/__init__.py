"""Turns typed text into mathematics. Nothing here knows the right answer."""

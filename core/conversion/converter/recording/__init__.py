"""Runs a script, and notes the objects that it makes and the properties that it sets."""

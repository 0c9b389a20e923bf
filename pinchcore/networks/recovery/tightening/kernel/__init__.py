"""The compiled part of the tightening search."""

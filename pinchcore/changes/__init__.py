"""Changes to the process itself: what every kind offers, and how the best are found."""

"""Changes to the process in a study: columns, evaporators and temperatures."""

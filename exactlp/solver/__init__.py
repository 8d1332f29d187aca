"""From a problem to a checked result: a method, the exact phase, and the checker."""

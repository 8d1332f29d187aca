"""Building a problem in Python, and the other forms in which one is stated."""

"""The interior-point methods of Wei and Popov, and what they share."""

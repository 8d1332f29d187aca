"""The methods of Hollatz and Murty, which move along the boundary, and what they share."""

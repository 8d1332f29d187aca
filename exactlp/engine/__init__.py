"""The exact phase: from a float estimate to a certificate."""

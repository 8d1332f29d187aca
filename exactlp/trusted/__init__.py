"""Whatever can change a verdict. It imports nothing but itself and the standard library."""

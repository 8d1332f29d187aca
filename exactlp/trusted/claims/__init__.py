"""One file for each kind of claim: what it holds, and why passing its check makes it true."""

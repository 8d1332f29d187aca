"""Every answer as text and as a dict, for Python and the command line alike."""

"""An integer program's proof for a reader: a small tree, with a weighted sum at each leaf."""

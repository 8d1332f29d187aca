"""Polyhedra, their faces and their cones: what Hollatz's and Murty's methods walk on.

Everything here takes arrays of doubles or arrays of rationals. With rationals every tolerance is 0.
"""

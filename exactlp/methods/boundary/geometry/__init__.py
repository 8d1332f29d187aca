"""Polyhedra, their faces and their cones: the geometry of Hollatz's and Murty's methods.

Everything here takes arrays of doubles or arrays of rationals. With rationals every tolerance is 0.
"""

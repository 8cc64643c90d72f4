"""Integer lattices: reduced bases, and the lattice points of a polytope."""

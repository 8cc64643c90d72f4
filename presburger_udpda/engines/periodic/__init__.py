"""The engine that computes eventually periodic sets themselves. Private.

From the bottom up: a `Texture` answers questions about one stretch of the number line; a `Shape` is a
set cut into such stretches; a `Semilinear` set postpones sums and stars until a shape is needed.
"""

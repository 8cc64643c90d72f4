"""The forms that a set can take on one segment of the number line. Each is a `piece.Piece`."""

"""The lengths of the turns that rival methods take. They decide which method answers, never the answer."""

FIRST_TURN = 0.004  # seconds; each turn is twice as long as the one before
LAST_TURN = 40.0
PATIENCE = 1.5  # once the main method has taken about so long, its lead drops to a quarter
CHECKPOINT_STEPS = 4096  # steps of an interruptible `Work` between two checkpoints

"""Shares the cases of a sweep out among cores or machines, and adds up what comes back in order.

Take `forall n in [2, 10000]: …`. `coordinator` tries the first few cases itself, to see how long one takes.
It then cuts the rest into chunks of about half a second, such as n = 17 to 900, and hands them to a pool:
`local` or `cluster`. Either runs `chunks.run_chunk`. If the third chunk has a counterexample, that counts
only once the first two have come back without one, so the witness is the same whatever the pool.
"""

"""The engines, each in a folder of its own, behind `interface.Engine`. None imports another. Private.

Take the query `Least(~(6*N + 9*N))`. Each engine that knows a method for it makes a bid: a function that
would answer, and a rank from `ranks.py`. `periodic` bids to compute the whole set, and `smt` bids a search by
Z3 as the last resort. The router tries the bids in that order, and the first returns 1.
"""

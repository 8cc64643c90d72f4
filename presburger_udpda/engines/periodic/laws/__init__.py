"""Proves inclusions by the laws of sums and of Boolean operations, without computing the sets.

Take `A + 6 subset A + 3*N`, where `A` is too large to compute. `normal_form` makes the two `A` one node.
`inclusion` cancels it, because sums are monotone. What remains is `{6} subset 3*N`, which is computed.
"""

"""The public classes and functions. Import them from `presburger_udpda` itself.

Take `(6 * N + 9 * N).is_universal()`. The operators of `natsets` build a term and compute nothing. The method
wraps it in a question, `running` hands that to a worker under the options in force, and `results` turns the
outcome into a `Result` with the witness 1.
"""

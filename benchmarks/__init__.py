"""Measures udpda beside other tools, each as a whole process. `python -m benchmarks --help` lists the parts.

A *series*, such as "3 coins", makes one *instance* for each size: the same question as a spec, as an SMT-LIB
script and as a call of isl. `tools` runs each tool on it, and `report` turns the measurements into a row.
Any other module that has a function `table(seed, folder, limit)` is a *part* with a table of its own.
`outside` measures a folder of files that others wrote.
"""

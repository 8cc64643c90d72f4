"""Finds the strings of a JSON Schema whose pattern, minLength and maxLength contradict each other.

    python schema_strings.py SCHEMA.json

Each of the others gets an example. The exit status is 1 if there is a contradiction.
"""

import json
import sys
from pathlib import Path

from presburger_udpda import N, UnknownError, interval, pattern

DATA = {"const", "default", "enum", "examples"}  # keywords that hold values, not schemas
NAMED = {
    "$defs",
    "definitions",
    "dependencies",
    "dependentRequired",
    "dependentSchemas",
    "patternProperties",
    "properties",
}


def schemas(node, place="#", named=False):
    """Each subschema with its place. The keys of a `named` object are the author's, not keywords."""
    if isinstance(node, list):
        node, named = dict(enumerate(node)), True
    if isinstance(node, dict):
        if not named:
            yield place, node
        for key, child in node.items():
            if named or key not in DATA:
                yield from schemas(child, f"{place}/{key}", not named and key in NAMED)


contradictions = 0
for place, schema in schemas(json.loads(Path(sys.argv[1]).read_bytes())):
    if not schema.keys() & {"pattern", "minLength", "maxLength"}:
        continue
    try:
        least = int(schema.get("minLength", 0))
        allowed = interval(least, int(schema["maxLength"])) if "maxLength" in schema else least + N
        strings = pattern(schema.get("pattern", ""))
        if (word := strings.example(length=allowed)) is not None:
            print(f"{place}: for example {json.dumps(word)}")
        else:
            contradictions += 1
            print(f"{place}: no string fits; the pattern has the lengths {strings.describe()}")
    except (TypeError, ValueError, UnknownError) as error:
        print(f"{place}: not checked: {error}")
sys.exit(1 if contradictions else 0)

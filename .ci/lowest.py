"""Prints, as pip constraints, the lowest version that pyproject.toml allows of all that a user installs."""

import re
import sys
import tomllib

with open("pyproject.toml", "rb") as file:
    project = tomllib.load(file)["project"]
for requirement in (*project["dependencies"], *project["optional-dependencies"]["editor"]):
    if not (found := re.match(r"([\w.-]+).*?>=\s*([\w.]+)", requirement)):
        sys.exit(f"{requirement} needs a lower bound")
    print(f"{found[1]}=={found[2]}")

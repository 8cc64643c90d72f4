"""The engines, each in a folder of its own, behind `interface.Engine`. None imports another. Private."""

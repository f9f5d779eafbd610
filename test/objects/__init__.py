"""The benchmark of laws with variables. docs/benchmark.md has the method."""

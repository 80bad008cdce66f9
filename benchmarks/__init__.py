"""Speed, beside other tools. `python -m benchmarks` prints the table in docs/benchmarks.md."""

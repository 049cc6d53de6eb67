"""The benchmark behind docs/performance.md. `benchmarks/run` starts it."""

"""Speed and memory targets, as ratios of whole processes. Run ``python -m benchmarks``."""

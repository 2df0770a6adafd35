"""`python -m benchmarks [NAME ...]` runs the benchmarks that are named, or all of them."""

import importlib
import sys

NAMES = ("sweep", "proof", "scale")

if __name__ == "__main__":
    wanted, sys.argv = sys.argv[1:] or NAMES, sys.argv[:1]
    if not set(wanted) <= set(NAMES):
        sys.exit(f"Choose from: {', '.join(NAMES)}")
    for name in wanted:
        print(f"\n== {name}", flush=True)
        importlib.import_module(f"benchmarks.{name}").main()

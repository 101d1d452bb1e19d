"""Python imports this at the start of each process that a test launches. Those mostly import and
compile, which makes many objects and little garbage."""

import atexit
import gc

gc.set_threshold(100_000)
atexit.register(gc.freeze)

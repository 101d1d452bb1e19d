"""The one entry point of the workflow's rules: `python -m ttpkit.pipeline.step JSON [FILE...]`.

The JSON names a function and its keywords. Files, if any, come first among its arguments.
"""

import faulthandler
import gc
import importlib
import json
import os
import sys
import warnings
from collections.abc import Iterable
from typing import Any

from ttpkit.errors import InputError, show_warning
from ttpkit.sources import code_hash


def step(function: str, uses: Iterable[str] = (), code: str = "", **keywords: Any) -> str:
    """Describe a call of "module:function" under ttpkit. The description holds a hash of that
    module and of those that it `uses`, so Snakemake reruns the step when they are edited."""
    names = (function.partition(":")[0], *uses)
    modules = (f"ttpkit.{name.removeprefix('ttpkit.')}" for name in names)
    return json.dumps(
        {"function": function, "keywords": keywords, "code": code_hash(*modules) + code}
    )


def main(arguments: list[str]) -> int:
    """Make the requested call."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    call = json.loads(arguments[0])
    module, _, name = call["function"].partition(":")
    try:
        getattr(importlib.import_module(f"ttpkit.{module}"), name)(
            *arguments[1:], **call["keywords"]
        )
    except (InputError, OSError) as error:
        print(f"ttpkit: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    faulthandler.enable()  # A crash in compiled code would otherwise leave an empty log.
    gc.set_threshold(100_000)  # Most steps are short, and mostly imports, which leave no garbage.
    warnings.showwarning = show_warning
    status = main(sys.argv[1:])
    gc.freeze()
    sys.exit(status)

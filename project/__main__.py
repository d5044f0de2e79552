"""`python -m project STEP ...` runs `project.STEP`, without the quotes that Windows leaves on."""

import runpy
import sys

from spacy_weakccg.workflow.scaffold import unquoted

if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit("Name a step, as in: python -m project prepare --help")
    step = sys.argv.pop(1)
    sys.argv[1:] = map(unquoted, sys.argv[1:])
    runpy.run_module(f"project.{step}", run_name="__main__", alter_sys=True)

"""Reproduces five papers on the Travelling Thief Problem, and compares solvers.

    snakemake --cores 2                          the quick preset
    snakemake --cores 2 greedy                   one study
    snakemake --cores 8 --config preset=standard
    snakemake --cores 1 cost --config preset=paper
    snakemake --cores 8 --config experiment=mine.yaml

docs/workflow.md describes the presets, the settings and the stored runs.
"""

import sys

from snakemake.settings.types import DeploymentMethod

if sys.platform == "win32":
    print("ttpkit: the workflow needs a Unix shell; on Windows, run it under WSL", file=sys.stderr)
    sys.exit(2)

# The rules name environment.yml for the lint's sake. Snakemake would build it from a copy in
# another folder, where its relative paths lead nowhere.
if DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method:
    print(
        "ttpkit: Snakemake's conda deployment does not work with this workflow. Drop --sdm conda "
        "or --use-conda from the command or your profile; every job then runs in Snakemake's own "
        "environment, which may be that of environment.yml. See docs/install.md.",
        file=sys.stderr,
    )
    sys.exit(2)


include: "workflow/rules/basics.smk"
include: f"workflow/rules/{'experiment' if 'experiment' in config else 'studies'}.smk"


report: "workflow/report/workflow.rst"


localrules:
    all,


rule all:
    default_target: True
    input:
        WANTED,

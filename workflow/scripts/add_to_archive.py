from pathlib import Path

from ttpkit.pipeline.archive import merge
from ttpkit.pipeline.settings import plain_errors

with plain_errors():
    print(summary := merge(snakemake.config, snakemake.params.results, snakemake.params.jobs))
Path(snakemake.log[0]).write_text(summary)

from ttpkit.pipeline.gather import require_no_failure, rows_of
from ttpkit.pipeline.script import start

start(snakemake.log[0])
require_no_failure(rows_of(snakemake.input.jobs), snakemake.params.job.runs)

from ttpkit.pipeline.script import start
from ttpkit.pipeline.gather import require_no_failure, rows_of

start(snakemake.log[0])
require_no_failure(rows_of(snakemake.input.jobs), snakemake.params.job.runs)

from ttpkit.pipeline.script import start
from ttpkit.pipeline.gather import rows_of, write_times

start(snakemake.log[0])
rows = rows_of(snakemake.input.jobs, snakemake.input.archived)
write_times(snakemake.params.requests, rows, snakemake.output[0])

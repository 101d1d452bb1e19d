import json

from ttpkit.pipeline.script import start
from ttpkit.files import write_file
from ttpkit.pipeline.gather import mean_times, rows_of

start(snakemake.log[0])
rows = rows_of(snakemake.input.jobs, snakemake.input.archived)
write_file(snakemake.output[0], json.dumps(mean_times(snakemake.params.requests, rows)))

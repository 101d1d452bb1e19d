from ttpkit.pipeline.script import start
from ttpkit.pipeline.gather import gather

start(snakemake.log[0])
given = snakemake.params
gather(given.study, given.settings, snakemake.input.jobs, snakemake.input.archived)

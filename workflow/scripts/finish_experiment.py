from ttpkit.pipeline.script import start
from ttpkit.pipeline.experiment import finish

start(snakemake.log[0])
finish(snakemake.input.file, snakemake.input.jobs)

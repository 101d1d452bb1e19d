from ttpkit.pipeline.experiment import finish
from ttpkit.pipeline.script import start

start(snakemake.log[0])
finish(snakemake.input.file, snakemake.input.jobs)

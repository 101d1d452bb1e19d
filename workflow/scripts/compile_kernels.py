from ttpkit.runs.warm_up import warm_up
from ttpkit.pipeline.script import start

start(snakemake.log[0])
warm_up(snakemake.wildcards.module)

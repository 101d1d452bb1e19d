from ttpkit.pipeline.script import start
from ttpkit.runs.warm_up import warm_up

start(snakemake.log[0])
warm_up(snakemake.wildcards.module)

from ttpkit.pipeline.script import start
from ttpkit.studies.greedy.fixed_tours import make_tours, tours_of

start(snakemake.log[0])
given, made = snakemake.params, snakemake.output
name = snakemake.wildcards.instance if given.stored else snakemake.input[0]
make_tours(name, tours_of(name, given.stored, given.linkern), given.tours, made.tours, made.fixed)

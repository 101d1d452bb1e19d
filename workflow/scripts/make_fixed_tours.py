from ttpkit.pipeline.script import start
from ttpkit.studies.greedy.fixed_tours import make_tours, tours_of

start(snakemake.log[0])
name, given, made = snakemake.wildcards.instance, snakemake.params, snakemake.output
make_tours(name, tours_of(name, given.stored, given.linkern), given.tours, made.tours, made.fixed)

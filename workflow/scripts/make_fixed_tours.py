from ttpkit.pipeline.script import start
from ttpkit.studies.greedy.fixed_tours import make_tours

start(snakemake.log[0])
given, made = snakemake.params, snakemake.output
make_tours(snakemake.input[0], given.tours, given.linkern, made.tours, made.fixed)

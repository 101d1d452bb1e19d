from ttpkit.pipeline.script import start
from ttpkit.pipeline.exhibits import make_tables

start(snakemake.log[0])
make_tables(snakemake.params.preset, snakemake.params.study)

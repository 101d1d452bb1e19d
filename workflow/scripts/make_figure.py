from ttpkit.pipeline.script import start
from ttpkit.pipeline.exhibits import make_figure

start(snakemake.log[0])
make_figure(snakemake.params.preset, snakemake.wildcards.study, snakemake.wildcards.name)

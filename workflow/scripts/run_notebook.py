from ttpkit.report.notebook import render
from ttpkit.pipeline.script import start

start(snakemake.log[0])
render(snakemake.params.root, snakemake.params.preset, snakemake.wildcards.study)

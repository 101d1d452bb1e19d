from ttpkit.pipeline.script import start
from ttpkit.report.notebook import render

start(snakemake.log[0])
render(snakemake.params.root, snakemake.params.preset, snakemake.wildcards.study)

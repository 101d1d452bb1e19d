from ttpkit.pipeline.script import start
from ttpkit.report.notebook import render

start(snakemake.log[0])
render(snakemake.input[0], snakemake.params.preset, snakemake.wildcards.study)

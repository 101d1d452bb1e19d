from ttpkit.pipeline.script import start
from ttpkit.report.pages import make_index

start(snakemake.log[0])
make_index(snakemake.params.root, snakemake.params.preset, snakemake.params.studies)

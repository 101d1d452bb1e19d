from ttpkit.report.best_known import make_page
from ttpkit.pipeline.script import start

start(snakemake.log[0])
make_page(snakemake.params.preset)

from ttpkit.pipeline.script import start
from ttpkit.report.best_known import make_page

start(snakemake.log[0])
make_page(snakemake.params.preset)

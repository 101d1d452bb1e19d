from ttpkit.pipeline.script import start
from ttpkit.report.pages import make_best_known_page

start(snakemake.log[0])
make_best_known_page(snakemake.params.preset)

from ttpkit.pipeline.script import start
from ttpkit.report.article import make_report

start(snakemake.log[0])
make_report(snakemake.input.template, snakemake.params.preset, snakemake.params.studies)

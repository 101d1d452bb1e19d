from ttpkit.pipeline.script import start
from ttpkit.report.spot_checks import replay_a_few

start(snakemake.log[0])
replay_a_few(snakemake.params.root, snakemake.params.preset, snakemake.params.studies)

from ttpkit.pipeline.script import start
from ttpkit.pipeline.jobs import make_runs

start(snakemake.log[0])
make_runs(snakemake.params.job, snakemake.output[0], snakemake.params.home)

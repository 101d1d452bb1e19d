from ttpkit.pipeline.script import start
from ttpkit.pipeline.improving import run_job

start(snakemake.log[0])
run_job(snakemake.output[0], snakemake.params.seconds, snakemake.input.promises)

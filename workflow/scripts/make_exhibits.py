from ttpkit.pipeline.script import start
from ttpkit.pipeline.exhibits import make_exhibits

start(snakemake.log[0])
make_exhibits(snakemake.params.preset, snakemake.params.study)

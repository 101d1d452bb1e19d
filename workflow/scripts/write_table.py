from ttpkit.pipeline.script import start
from ttpkit.pipeline.best_known import write_table

start(snakemake.log[0])
write_table()

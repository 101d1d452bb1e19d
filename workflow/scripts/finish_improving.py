import os

from ttpkit.pipeline.script import start
from ttpkit.pipeline.best_known import write_table

start(snakemake.log[0])
write_table()
for promises in snakemake.input:  # Without them, the next call searches again.
    os.remove(promises)

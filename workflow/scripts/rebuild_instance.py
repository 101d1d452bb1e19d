from ttpkit.pipeline.script import start
from ttpkit.catalogue.rebuild import write_instance

start(snakemake.log[0])
write_instance(snakemake.output[0], snakemake.wildcards.instance)

from ttpkit.pipeline.script import start
from ttpkit.api.generate import instance_named
from ttpkit.catalogue.rebuild import write_instance

start(snakemake.log[0])
write_instance(snakemake.output[0], instance_named(snakemake.wildcards.generated))

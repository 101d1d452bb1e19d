from ttpkit.pipeline.script import start
from ttpkit.studies.ibea.generators import make_tours

start(snakemake.log[0])
given, name = snakemake.params, snakemake.wildcards.name
make_tours(snakemake.input[0], name, given.tours, given.linkern, given.lkh, snakemake.output[0])

from ttpkit.pipeline.script import start
from ttpkit.studies.wsm.tuning import tune

start(snakemake.log[0])
given, output = snakemake.params, snakemake.output[0]
earlier, is_last = next(iter(snakemake.input.earlier), None), not snakemake.wildcards.get("trials")
tune(given.instances, given.tuning, given.keep, given.linkern, output, earlier, is_last)

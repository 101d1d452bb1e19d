from ttpkit.pipeline.script import start
from ttpkit.studies.wsm.tuning import tune

start(snakemake.log[0])
given, is_last = snakemake.params, not snakemake.wildcards.get("trials")
earlier = next(iter(snakemake.input.earlier), None)
tune(
    given.instances, given.tuning, given.keep, given.linkern, snakemake.output[0], earlier, is_last
)

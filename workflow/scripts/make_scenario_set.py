from ttpkit.pipeline.script import start
from ttpkit.catalogue.rules import load_scenarios
from ttpkit.formats.scenarios import write_scenarios

start(snakemake.log[0])
rule = load_scenarios(snakemake.input[0], snakemake.wildcards.name, delta=snakemake.params.delta)
write_scenarios(snakemake.output[0], rule)

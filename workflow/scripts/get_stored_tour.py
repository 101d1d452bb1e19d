import numpy as np

from ttpkit.pipeline.script import start
from ttpkit.catalogue.downloads import stored_tour
from ttpkit.formats.solution import write_solution
from ttpkit.model.solution import Solution

start(snakemake.log[0])
nothing_packed = Solution(stored_tour(snakemake.wildcards.name), np.zeros(0, np.bool_))
write_solution(snakemake.output[0], nothing_packed)

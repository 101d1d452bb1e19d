from pathlib import Path

print(snakemake.params.report)
Path(snakemake.log[0]).write_text(snakemake.params.report)

"""Benchmark instances, rebuilt byte for byte."""


rule instance:
    output:
        "instances/{instance}.ttp",
    log:
        "logs/instances/{instance}.log",
    conda:
        ENVIRONMENT
    localrule: True  # Compute nodes often have no network.
    params:
        step=lambda w: request("catalogue.rebuild:write_instance", path=f"instances/{w.instance}.ttp", source=w.instance),
    shell:
        STEP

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
        step=lambda w: step("catalogue.rebuild:write_instance", path=f"instances/{w.instance}.ttp", source=w.instance),
    shell:
        STEP


rule generated_instance:
    output:
        "instances/{generated}.ttp",
    log:
        "logs/instances/{generated}.log",
    wildcard_constraints:
        generated=r"random\d+_n\d+_[a-z-]+_\d\d_seed\d+",
    conda:
        ENVIRONMENT
    resources:
        compilers=1,
    params:
        step=lambda w: step("api.generate:write_generated", path=f"instances/{w.generated}.ttp", name=w.generated),
    shell:
        STEP

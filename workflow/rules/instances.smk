"""Benchmark instances, rebuilt byte for byte, and instances on random cities."""


rule instance:
    output:
        "instances/{instance}.ttp",
    log:
        "logs/instances/{instance}.log",
    wildcard_constraints:
        instance=r"[A-Za-z]+\d+_n\d+_[a-z-]+_\d\d",
    conda:
        ENVIRONMENT
    localrule: True  # Compute nodes often have no network.
    params:
        code=code("catalogue.rebuild"),
    message:
        "Rebuilding the instance {wildcards.instance}"
    script:
        "../scripts/rebuild_instance.py"


rule generated_instance:
    output:
        "instances/{generated}.ttp",
    log:
        "logs/instances/{generated}.log",
    wildcard_constraints:
        generated=r"random\d+_n\d+_[a-z-]+_\d\d_seed\d+",
    conda:
        ENVIRONMENT
    params:
        code=code("api.generate"),
    message:
        "Generating the instance {wildcards.generated}"
    script:
        "../scripts/generate_instance.py"

"""The RWS study: the tours from which its authors' program starts."""

from ttpkit.studies.rws.protocol import start_file


rule stored_tour:
    output:
        start_file("{name}"),
    log:
        "logs/instances/stored-tour-{name}.log",
    conda:
        ENVIRONMENT
    localrule: True  # Compute nodes often have no network.
    params:
        step=lambda w: step("studies.rws.starts:write_start", base=w.name, output=start_file(w.name)),
    shell:
        STEP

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
        code=code("catalogue.downloads", "formats.solution"),
    message:
        "Getting the authors' stored tour of {wildcards.name}"
    script:
        "../scripts/get_stored_tour.py"

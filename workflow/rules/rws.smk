"""The RWS study, whose category D must first be constructed."""

from ttpkit.studies.rws.protocol import constructed_file


rule rws:
    input:
        whole("rws"),


rule rws_category_d:
    input:
        compiled("search.fresh_tours"),
    output:
        constructed_file("{name}"),
    log:
        "logs/instances/constructed-{name}.log",
    conda:
        ENVIRONMENT
    localrule: True  # It may have to download the coordinates.
    params:
        step=lambda w: request(
            "studies.rws.constructed:make_category_d",
            ("solvers.exact",),
            base=w.name,
            output=constructed_file(w.name),
        ),
    shell:
        STEP

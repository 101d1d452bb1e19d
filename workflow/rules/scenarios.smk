"""The scenario study: the sets A, B and C as CSV files, under which the runs solve."""

from ttpkit.studies.scenarios.protocol import scenario_file


rule scenario_set:
    input:
        "instances/{instance}.ttp",
    output:
        scenario_file(config, "{instance}", "{name}"),
    log:
        f"{LOGS}/scenarios/set-{{instance}}-{{name}}.log",
    conda:
        ENVIRONMENT
    localrule: True
    params:
        delta=config["scenarios"]["delta"],
        code=code("catalogue.rules", "formats.scenarios"),
    message:
        "Writing the scenario set {wildcards.name} of {wildcards.instance}"
    script:
        "../scripts/make_scenario_set.py"

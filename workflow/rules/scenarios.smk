"""The scenario study: the sets A, B and C as CSV files, under which the runs solve."""

from ttpkit.studies.scenarios.protocol import scenario_file


rule scenario_set:
    input:
        "instances/{instance}.ttp",
    output:
        scenario_file(PRESET, "{instance}", "{name}"),
    log:
        f"{LOGS}/scenarios/set-{{instance}}-{{name}}.log",
    conda:
        ENVIRONMENT
    localrule: True
    params:
        step=lambda w: step(
            "studies.scenarios.sets:make_set",
            source=f"instances/{w.instance}.ttp",
            name=w.name,
            delta=SETTINGS["scenarios"]["delta"],
            output=scenario_file(PRESET, w.instance, w.name),
        ),
    shell:
        STEP

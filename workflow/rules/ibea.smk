"""The IBEA study, and the tour generators of its first figure."""

from ttpkit.studies.ibea import protocol as ibea_protocol


rule ibea_tours:
    input:
        f"instances/{ibea_protocol.FIGURE_INSTANCES[0]}.ttp",
        compiled("search.fresh_tours"),
    output:
        ibea_protocol.tours_file(PRESET, "{name}"),
    log:
        f"{LOGS}/ibea/tours-{{name}}.log",
    conda:
        ENVIRONMENT
    resources:
        runtime=schedule.minutes(3 * ibea_protocol.generators_seconds(SETTINGS)),
    params:
        step=lambda w: step(
            "studies.ibea.generators:make_tours",
            source=f"instances/{ibea_protocol.FIGURE_INSTANCES[0]}.ttp",
            name=w.name,
            count=SETTINGS["ibea"]["tours"],
            linkern=LINKERN,
            code=program_hash(LINKERN) + program_hash(SETTINGS["ibea"].get("lkh")),
            lkh=SETTINGS["ibea"].get("lkh"),
            output=ibea_protocol.tours_file(PRESET, w.name),
        ),
    shell:
        STEP


rule ibea_times:
    input:
        [path for path in batch_files("ibea") if Path(path).name.startswith("ibea-")],
    output:
        ibea_protocol.times_file(PRESET),
    log:
        f"{LOGS}/ibea/times.log",
    conda:
        ENVIRONMENT
    localrule: True
    params:
        step=lambda w: step("studies.ibea.times:write_times", output=ibea_protocol.times_file(PRESET)),
    shell:
        STEP.replace("2>&1", "{input:q} 2>&1")

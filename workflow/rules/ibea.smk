"""The IBEA study: the tour generators of its first figure, and the time that its rivals get."""

from ttpkit.studies.ibea import protocol as ibea_protocol

LKH = config["ibea"].get("lkh")


rule ibea_tours:
    input:
        f"instances/{ibea_protocol.FIGURE_INSTANCES[0]}.ttp",
    output:
        ibea_protocol.tours_file(PRESET, "{name}"),
    log:
        f"{LOGS}/ibea/tours-{{name}}.log",
    conda:
        ENVIRONMENT
    resources:
        runtime=jobs.minutes(3 * ibea_protocol.generators_seconds(config)),
    params:
        tours=config["ibea"]["tours"],
        linkern=LINKERN,
        lkh=LKH,
        code=(code("studies.ibea.generators"), program_hash(LINKERN), program_hash(LKH)),
    message:
        "Making {params.tours} tours with the generator {wildcards.name}"
    script:
        "../scripts/generate_tours.py"


rule ibea_times:
    input:
        jobs=job_folders("ibea", lambda request: request.sets_time),
        archived=[path for path in SOURCES["ibea"].archived if Path(path).name.startswith("ibea-")],
    output:
        ibea_protocol.times_file(PRESET),
    log:
        f"{LOGS}/ibea/times.log",
    conda:
        ENVIRONMENT
    localrule: True
    params:
        requests=[request for request in STUDIES["ibea"].requests(config) if request.sets_time],
    message:
        "Finding the IBEA's mean time on each instance, which its rivals get"
    script:
        "../scripts/write_times.py"

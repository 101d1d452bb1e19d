"""The greedy study: tours, then fixed-tour instances, on which the runs pack."""

from ttpkit.studies.greedy.protocol import fixed_tour_folder, tours_folder


rule greedy_tours:
    input:
        "instances/{instance}.ttp",
        compiled("search.fresh_tours"),
    output:
        directory(tours_folder(PRESET, "{instance}")),
    log:
        f"{LOGS}/greedy/tours-{{instance}}.log",
    conda:
        ENVIRONMENT
    params:
        step=lambda w: step(
            "studies.greedy.fixed_tours:make_tours",
            source=f"instances/{w.instance}.ttp",
            folder=tours_folder(PRESET, w.instance),
            count=SETTINGS["greedy"]["tours"],
            linkern=LINKERN,
            code=program_hash(LINKERN),
        ),
    shell:
        STEP


rule greedy_fixed_tour_instances:
    input:
        "instances/{instance}.ttp",
        tours_folder(PRESET, "{instance}"),
    output:
        directory(fixed_tour_folder(PRESET, "{instance}")),
    log:
        f"{LOGS}/greedy/fixed-tour-{{instance}}.log",
    conda:
        ENVIRONMENT
    params:
        step=lambda w: step(
            "studies.greedy.fixed_tours:make_fixed_tour_instances",
            source=f"instances/{w.instance}.ttp",
            tours=tours_folder(PRESET, w.instance),
            folder=fixed_tour_folder(PRESET, w.instance),
        ),
    shell:
        STEP

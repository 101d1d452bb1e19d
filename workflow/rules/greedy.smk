"""The greedy study: tours, and for each an instance in its order, on which the runs pack."""

from ttpkit.studies.greedy.protocol import fixed_tour_folder, tours_folder


rule greedy_tours:
    input:
        "instances/{instance}.ttp",
    output:
        tours=directory(tours_folder(config, "{instance}")),
        fixed=directory(fixed_tour_folder(config, "{instance}")),
    log:
        f"{LOGS}/greedy/tours-{{instance}}.log",
    conda:
        ENVIRONMENT
    params:
        tours=config["greedy"]["tours"],
        linkern=LINKERN,
        code=(code("studies.greedy.fixed_tours"), program_hash(LINKERN)),
    message:
        "Making {params.tours} tours of {wildcards.instance}, and an instance for each"
    script:
        "../scripts/make_fixed_tours.py"

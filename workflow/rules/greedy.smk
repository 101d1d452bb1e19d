"""The greedy study: tours, and for each an instance in its order, on which the runs pack."""

from ttpkit.studies.greedy.protocol import folder as tour_folder, tour_count


rule greedy_tours:
    input:
        "instances/{instance}.ttp",
    output:
        tours=directory(tour_folder(config, "{instance}", "instances/tours")),
        fixed=directory(tour_folder(config, "{instance}")),
    log:
        f"{LOGS}/greedy/tours-{{instance}}.log",
    conda:
        ENVIRONMENT
    params:
        tours=lambda wildcards: tour_count(config["greedy"], wildcards.instance),
        stored=config["greedy"].get("stored_tours", False),
        linkern=LINKERN,
        code=(code("studies.greedy.fixed_tours"), program_hash(LINKERN)),
    message:
        "Making {params.tours} tours of {wildcards.instance}, and an instance for each"
    script:
        "../scripts/make_fixed_tours.py"

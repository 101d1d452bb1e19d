"""The end of a comparison with a user's algorithms, which may have failed."""


rule comparison_failures:
    input:
        f"{RESULTS}/comparison/notebook.html",
        jobs=job_folders("comparison"),
    output:
        touch(f"{RUNS}/comparison/no-failure.txt"),
    log:
        f"{LOGS}/comparison/failures.log",
    conda:
        ENVIRONMENT
    localrule: True
    params:
        job=jobs.Job(COMPUTED["comparison"]),
    message:
        "Checking that none of your algorithms' runs failed"
    script:
        "../scripts/require_no_failure.py"

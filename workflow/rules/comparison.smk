"""The end of a comparison with a user's algorithms, which may have failed."""


rule comparison_failures:
    input:
        f"{RESULTS}/comparison/notebook.html",
        batches=batch_files("comparison"),
    output:
        NO_FAILURE,
    log:
        f"{LOGS}/comparison/failures.log",
    conda:
        ENVIRONMENT
    localrule: True
    params:
        step=lambda w: step("pipeline.gather:require_no_failure", output=NO_FAILURE),
    shell:
        STEP.replace("2>&1", "{input.batches:q} 2>&1")

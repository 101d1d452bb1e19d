"""The comparison of any algorithms on any instances, which needs no rules of its own."""


rule comparison:
    input:
        whole("comparison"),

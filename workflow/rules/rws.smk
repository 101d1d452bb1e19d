"""The RWS study, which needs no rules of its own."""


rule rws:
    input:
        whole("rws"),

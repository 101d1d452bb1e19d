# snakemake --cores 2 --config file=docs/examples/compare.yaml
studies: [comparison]
comparison:
  instances: [eil51_n50_uncorr_01, eil76_n75_bounded-strongly-corr_01]
  runs: 2
  seconds: 0.5
  algorithms:
    - s5
    - {name: c5 one pass, algorithm: c5, parameters: {passes: 1}}
    - {name: climber, function: "docs/examples/hill_climber.py:climb", parameters: {flips: 2}}
    - name: program
      command: ttpkit solve {instance} --algorithm ea --seconds {seconds} --seed {seed} --output {output}
      files: []

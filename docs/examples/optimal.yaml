# How far is each solver from the optimum? About five minutes on two cores:
# snakemake --cores 2 --config file=docs/examples/optimal.yaml
studies: [comparison]
comparison:
  # `ttpkit generate` makes these: 20 random cities, with 1, 3 or 10 items in all but the first.
  instances:
    - random20_n19_bounded-strongly-corr_02_seed1
    - random20_n19_uncorr-similar-weights_05_seed2
    - random20_n19_uncorr_09_seed3
    - random20_n57_bounded-strongly-corr_05_seed4
    - random20_n57_uncorr-similar-weights_09_seed5
    - random20_n57_uncorr_02_seed6
    - random20_n190_bounded-strongly-corr_09_seed7
    - random20_n190_uncorr-similar-weights_02_seed8
    - random20_n190_uncorr_05_seed9
  algorithms: [exact, tandem, ea, s5, c5, rws, cs2sa, matls, ma2b]
  runs: 2
  seconds: 2

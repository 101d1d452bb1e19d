# snakemake --cores 2 --config file=docs/examples/reward.yaml
studies: [greedy]
greedy:
  instances: [eil51_n50_bounded-strongly-corr_01]
  tours: 6
  iterations: 50
  alphas: [0.9]
  rewards: ["docs/examples/rewards.py:cautious"]
  mixes: [hh4]

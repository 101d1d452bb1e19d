# Put these keys in place of those in config/standard.yaml, and run:
# make archive STUDY=wsm REPLACE=wsm,ndsbrkga
wsm:
  thorough: {bases: [eil51, pr152, a280], runs: 1, share: 0.15, keep: 150}
  # On the published results, the first twelve of this draw would not decide the claim, and 24 do.
  smaller: {bases: [eil51, pr152, a280], count: 24, runs: 6, share: 0.5, keep: 250}
  larger: {bases: [dsj1000, fnl4461], count: 8, runs: 6, share: 0.5, keep: 250}
  # New instances, on which we have seen no results.
  unseen_capacities: [3, 7]
  unseen_control: true
  own_tuning: {bases: [eil51, pr152, a280, dsj1000], count: 17, first_count: 12, trials: 100}
  tuning: {source: published, trials: 500, seconds: 0.3}

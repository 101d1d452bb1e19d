# Copy these keys into config/standard.yaml, and run:
# make archive STUDY=wsm REPLACE=wsm,ndsbrkga
wsm:
  thorough: {bases: [eil51, pr152, a280], runs: 1, share: 0.15, keep: 150}
  # On the published results, the first twelve of this draw would not decide the claim, and 24 do.
  smaller: {bases: [eil51, pr152, a280], count: 24, runs: 6, share: 0.5, keep: 250}
  larger: {runs: 6, share: 0.5, keep: 250}
  # New instances, so that all three settings are timed with the same code.
  unseen_capacities: [3, 7]
  unseen_control: true
  own_tuning: {count: 17, first_count: 12}
  tuning: {seconds: 0.3}

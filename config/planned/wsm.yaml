# make archive CONFIG=config/planned/wsm.yaml STUDY=wsm
# Give no REPLACE=. Every run that changes has a new name, and the others stay under their commit.
preset: standard
wsm:
  thorough: {bases: [eil51, pr152, a280], runs: 1, share: 0.15, keep: 150}
  smaller: {bases: [eil51, pr152, a280], count: 12, runs: 6, share: 1, keep: 250}
  larger: {runs: 6, share: 0.5, keep: 250}
  # New instances, so that all three settings are timed with the same code.
  unseen_capacities: [3, 7]
  unseen_control: true
  own_tuning: {count: 17, first_count: 12}
  tuning: {seconds: 0.3}

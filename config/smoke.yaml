# Every rule and study in miniature, for tests. Budgets are iterations, so results repeat exactly.
preset: smoke
studies: [greedy, scenarios, rws]
job_seconds: 600

greedy:
  instances:
    - eil51_n50_uncorr_01
  tours: 3
  iterations: 10
  alphas: [0.9, 0.999]
  delta: 20
  return_leg: false

scenarios:
  instances:
    - eil51_n50_uncorr_01
  sets: [A]
  delta: 20
  runs: 2
  iterations: 3

rws:
  bases: [u574]
  runs: 1
  iterations: 1

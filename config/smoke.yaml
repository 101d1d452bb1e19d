# Every rule and study in miniature, for tests. Budgets are iterations, so results repeat exactly.
preset: smoke
studies: [greedy, scenarios, rws, wsm, ibea, comparison]
job_seconds: 600

greedy:
  instances:
    - eil51_n50_uncorr_01
  tours: 3
  iterations: 10
  alphas: [0.9, 0.999]
  delta: 20
  return_leg: false
  other_rate: 0.01

scenarios:
  instances:
    - eil51_n50_uncorr_01
  sets: [A]
  delta: 20
  c5: {passes: 1}
  runs: 2
  iterations: 3
  tandem_runs: 1

rws:
  bases: [u574]
  runs: 1
  iterations: 1
  tandem_runs: 1
  printed_runs: 1

wsm:
  instances:
    - eil51_n50_uncorr_01
  runs: 2
  iterations: 1
  keep: 100
  competition:
    bases: [a280]
    runs: 1
    iterations: 1
    tandem_runs: 1
  unseen: [eil76_1_unc]
  unseen_capacities: [1]
  unseen_control: true
  tuning: {source: published, trials: 2, iterations: 1}

ibea:
  instances:
    - eil51_n50_uncorr-similar-weights_01
  runs: 1
  generations: 3
  tours: 1
  rivals:
    runs: 1
    iterations: 1
    tandem_runs: 1

comparison:
  instances:
    - eil51_n50_uncorr_01
    - eil76_n75_bounded-strongly-corr_01
  algorithms: [tandem, s5, c5]
  runs: 2
  iterations: 2

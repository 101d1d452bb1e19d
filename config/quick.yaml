# The default: every study on small real instances, in minutes. Needs only the package index.
preset: quick
studies: [greedy, scenarios, rws, wsm, ibea, comparison]
job_seconds: 30

greedy:
  instances:
    - eil51_n50_uncorr_01
    - pr152_n151_uncorr_01
    - a280_n279_uncorr_01
    - rat575_n574_uncorr_01
    - eil51_n50_bounded-strongly-corr_01
    - pr152_n151_bounded-strongly-corr_01
    - a280_n279_bounded-strongly-corr_01
    - rat575_n574_bounded-strongly-corr_01
  tours: 10
  iterations: 200
  alphas: [0.9, 0.999]
  delta: 20
  return_leg: false

scenarios:
  instances:
    - eil51_n50_uncorr_01
    - pr152_n151_uncorr_01
    - eil51_n50_bounded-strongly-corr_01
    - pr152_n151_bounded-strongly-corr_01
  sets: [A, B, C]
  delta: 20
  c5: {passes: 1}
  runs: 3
  seconds: 0.15
  tandem_runs: 1

rws:
  bases: [u159, a280, u574]
  runs: 2
  seconds: 0.5
  tandem_runs: 1

wsm:
  instances:
    - eil51_n50_bounded-strongly-corr_01
    - eil51_n250_uncorr-similar-weights_05
    - eil51_n500_uncorr_10
    - pr152_n151_bounded-strongly-corr_01
    - pr152_n755_uncorr-similar-weights_05
    - pr152_n1510_uncorr_10
    - a280_n279_bounded-strongly-corr_01
    - a280_n1395_uncorr-similar-weights_05
    - a280_n2790_uncorr_10
  runs: 2
  seconds: 0.7
  keep: 200
  competition:
    bases: [a280]
    runs: 1
    seconds: 2
    tandem_runs: 1
  unseen: [pr76_1_unc]
  unseen_capacities: [2, 8]
  unseen_control: true
  tuning: {source: published, trials: 6, seconds: 0.3}

ibea:
  instances:
    - eil51_n50_uncorr_01
  runs: 2
  generations: 300
  tours: 8
  rivals:
    runs: 2
    seconds: 1
    tandem_runs: 1

comparison:
  instances:
    - eil76_n75_bounded-strongly-corr_01
    - a280_n1395_uncorr-similar-weights_05
    - u724_n723_bounded-strongly-corr_01
    - rl1304_n13030_uncorr_10
    - fl1577_n1576_bounded-strongly-corr_01
  algorithms: [tandem, s5, c5, rws, cs2sa, matls, ma2b, ea]
  runs: 1
  seconds: 2

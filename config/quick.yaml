# The default: every study on small real instances, in minutes. Needs only the package index.
preset: quick
studies: [greedy, scenarios, rws]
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
    - eil51_n50_bounded-strongly-corr_01
  sets: [A, B, C]
  delta: 20
  runs: 3
  seconds: 0.15

rws:
  bases: [u159, a280, u574]
  runs: 2
  seconds: 0.5

# The committed results.
preset: standard
studies: [greedy, scenarios, rws]
job_seconds: 120

greedy:
  instances:
    - eil51_n50_uncorr_01
    - pr152_n151_uncorr_01
    - a280_n279_uncorr_01
    - rat575_n574_uncorr_01
    - dsj1000_n999_uncorr_01
    - eil51_n50_bounded-strongly-corr_01
    - pr152_n151_bounded-strongly-corr_01
    - a280_n279_bounded-strongly-corr_01
    - rat575_n574_bounded-strongly-corr_01
    - dsj1000_n999_bounded-strongly-corr_01
  tours: 30
  iterations: 1000
  alphas: [0.9, 0.999]
  delta: 20
  return_leg: false

scenarios:
  instances:
    - eil51_n50_uncorr_01
    - pr152_n151_uncorr_01
    - a280_n279_uncorr_01
    - rat575_n574_uncorr_01
    - dsj1000_n999_uncorr_01
    - eil51_n50_bounded-strongly-corr_01
    - pr152_n151_bounded-strongly-corr_01
    - a280_n279_bounded-strongly-corr_01
    - rat575_n574_bounded-strongly-corr_01
    - dsj1000_n999_bounded-strongly-corr_01
  sets: [A, B, C]
  delta: 20
  runs: 5
  seconds: 2
  seconds_per_1000_cities: 3

rws:
  bases: [eil76, kroA100, ch130, u159, a280, u574, u724, dsj1000, rl1304, fl1577, d2103, pcb3038,
    fnl4461, pla7397, rl11849, usa13509, brd14051, d15112, d18512, pla33810]
  runs: 3
  seconds: 5
  seconds_per_1000_cities: 1

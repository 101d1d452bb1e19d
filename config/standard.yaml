# The experiment that the archive records. docs/workflow.md gives the reason for each budget.
preset: standard
studies: [greedy, scenarios, rws, wsm, ibea, comparison]
job_seconds: 240
seed: per-algorithm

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
  stored_tours: true
  # On 30 tours of our own, HH6's lead over HH5 was within three standard errors only on these.
  more_tours: {eil51_n50_uncorr_01: 300, eil51_n50_bounded-strongly-corr_01: 300}
  iterations: 1000
  alphas: [0.9, 0.999]
  delta: 20
  return_leg: false
  other_rate: 0.01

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
  c5: {passes: 1}
  runs: 30
  overflow_runs: 5
  seconds: 2
  tandem_runs: 2
  # On dsj1000, which has no rent, the three sets are one problem, so each case has fifteen runs.
  thorough:
    instances:
      - rat575_n574_uncorr_01
      - dsj1000_n999_uncorr_01
      - rat575_n574_bounded-strongly-corr_01
      - dsj1000_n999_bounded-strongly-corr_01
    runs: 5
    seconds: 40

rws:
  bases: [eil76, kroA100, ch130, u159, a280, u574, u724, dsj1000, rl1304, fl1577, d2103, pcb3038,
    fnl4461, pla7397, rl11849, usa13509, brd14051, d15112, d18512, pla33810]
  runs: 5
  seconds: 11
  seconds_per_1000_cities: 0.35
  tandem_runs: 5
  as_authors: [rws, cs2sa, rws exponent 1]
  printed_runs: 2

wsm:
  instances: all
  runs: 1
  grid_keep: 200
  seconds: 2.5
  seconds_per_1000_cities: 0.3
  thorough:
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
      - dsj1000_n999_bounded-strongly-corr_01
      - dsj1000_n4995_uncorr-similar-weights_05
      - dsj1000_n9990_uncorr_10
    runs: 6
    seconds: 40
    seconds_per_1000_cities: 80
  keep: 500
  competition:
    bases: [a280, fnl4461, pla33810]
    runs: 5
    seconds: 10
    seconds_per_1000_cities: 0.7
    tandem_runs: 3
  larger: {bases: [dsj1000, fnl4461], count: 8, runs: 5, seconds: 150}
  unseen: [pr76_3_unc, kroA150_5_unc, lin318_10_usw, u574_1_bsc]
  unseen_capacities: [2, 8]
  unseen_runs: 6
  own_tuning: {bases: [eil51, pr152, a280, dsj1000], count: 12, trials: 100}
  tuning: {source: published, trials: 500, seconds: 0.5}

ibea:
  instances:
    - eil51_n50_uncorr_01
    - eil51_n50_uncorr-similar-weights_01
    - eil51_n50_bounded-strongly-corr_01
    - eil76_n75_uncorr_01
    - eil76_n75_uncorr-similar-weights_01
    - eil76_n75_bounded-strongly-corr_01
    - eil101_n100_uncorr_01
    - eil101_n100_uncorr-similar-weights_01
    - eil101_n100_bounded-strongly-corr_01
  runs: 19
  generations: 20000
  tours: 200
  match_time: true
  rivals:
    runs: 5
    tandem_runs: 1
    # Fixed times, which docs/studies/ibea.md compares with the IBEA's.
    seconds_by_instance:
      eil51_n50_uncorr_01: 11.4
      eil51_n50_uncorr-similar-weights_01: 8.39
      eil51_n50_bounded-strongly-corr_01: 25.4
      eil76_n75_uncorr_01: 24.5
      eil76_n75_uncorr-similar-weights_01: 14.7
      eil76_n75_bounded-strongly-corr_01: 80.9
      eil101_n100_uncorr_01: 38.8
      eil101_n100_uncorr-similar-weights_01: 27.1
      eil101_n100_bounded-strongly-corr_01: 195
    # The limit serves without match_time.
    seconds: 1
    seconds_per_1000_cities: 450

# The instances and time are those of rws, so the two share their runs of MATLS and tandem.
comparison:
  instances: categorised
  algorithms: [tandem, s5, matls, cs2sa, rws]
  runs: 5
  seconds: 11
  seconds_per_1000_cities: 0.35

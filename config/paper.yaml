# Each paper's full protocol, for a cluster. See its price with `snakemake --cores 1 cost`.
preset: paper
studies: [greedy, scenarios, rws, wsm, ibea, comparison]
job_seconds: 14400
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
  seconds: 600
  tandem_runs: 5

rws:
  bases: [eil76, kroA100, ch130, u159, a280, u574, u724, dsj1000, rl1304, fl1577, d2103, pcb3038,
    fnl4461, pla7397, rl11849, usa13509, brd14051, d15112, d18512, pla33810]
  runs: 10
  share: 1
  seconds: 600
  tandem_runs: 5
  as_authors: [rws, cs2sa, rws exponent 1]
  printed_runs: 10

wsm:
  instances: all
  runs: 30
  share: 1
  keep: 2000
  competition:
    bases: [a280, fnl4461, pla33810]
    runs: 1
    seconds: 18000
    tandem_runs: 1
  unseen: [pr76_3_unc, kroA150_5_bsc, lin318_10_usw, u574_1_bsc, pcb1173_3_usw, d2103_5_unc,
    fl3795_1_unc, rl5915_10_bsc, rl11849_1_usw, d18512_3_bsc]
  unseen_capacities: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
  unseen_control: true
  own_tuning:
    bases: [eil51, pr152, a280, dsj1000, fnl4461, usa13509, pla33810, pla85900]
    count: 96
    trials: 100
  tuning: {source: published, trials: 100, seconds: 600}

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
  runs: 30
  generations: 20000
  tours: 10000
  match_time: true
  rivals:
    runs: 30
    seconds: 120
    tandem_runs: 5

comparison:
  instances: categorised
  algorithms: [tandem, s5, c5, rws, cs2sa, matls, ma2b, ea]
  seed: 0
  runs: 10
  seconds: 600

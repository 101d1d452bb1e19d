# make archive CONFIG=config/planned/greedy.yaml STUDY=greedy \
#   REPLACE=r1,r2,r3,r4,r5,r6,r7,hh1,hh2,hh3,hh4,hh5,hh6,exact
greedy:
  stored_tours: true
  # On 30 tours of our own, HH6's lead over HH5 was within three standard errors only on these.
  more_tours: {eil51_n50_uncorr_01: 300, eil51_n50_bounded-strongly-corr_01: 300}
  other_rate: 0.01

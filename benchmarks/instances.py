"""The instances on which tandem is measured."""

TUNED = (
    "rat783_n782_bounded-strongly-corr_02",
    "pcb1173_n11720_uncorr_09",
    "d1291_n6450_uncorr-similar-weights_02",
    "rl1304_n6515_uncorr-similar-weights_05",
    "nrw1379_n13780_bounded-strongly-corr_08",
    "u1817_n5448_bounded-strongly-corr_05",
    "u2319_n6954_uncorr_04",
    "pr2392_n2391_uncorr_07",
    "fl3795_n11382_uncorr-similar-weights_07",
    "fnl4461_n22300_uncorr_04",
    "rl5915_n5914_bounded-strongly-corr_03",
    "rl11849_n35544_bounded-strongly-corr_04",
    "rl11849_n59240_uncorr-similar-weights_06",
    "usa13509_n40524_uncorr_04",
    "d15112_n75555_uncorr-similar-weights_03",
    "d18512_n18511_uncorr-similar-weights_07",
    "pla33810_n101427_uncorr_07",
    "pla85900_n257697_uncorr_05",
)
"""Its constants were chosen on these, and on fifty hard ones of up to 800 cities. One of these,
rl1304, is among the 60."""

UNSEEN = (
    "u724_n2169_bounded-strongly-corr_04",
    "pr1002_n1001_uncorr_02",
    "vm1084_n10830_uncorr-similar-weights_09",
    "rl1323_n6610_bounded-strongly-corr_07",
    "fl1400_n4197_uncorr_06",
    "u1432_n1431_uncorr-similar-weights_03",
    "d1655_n16540_bounded-strongly-corr_10",
    "vm1748_n8735_uncorr_01",
    "u2152_n6453_uncorr-similar-weights_08",
    "pcb3038_n3037_bounded-strongly-corr_05",
    "fnl4461_n13380_uncorr_03",
    "rl5934_n29665_uncorr-similar-weights_06",
)
"""Other bases, with every kind, capacity and number of items per city."""

LARGE = (
    "rl5915_n17742_uncorr_08",
    "rl5934_n29665_uncorr-similar-weights_06",
    "pla7397_n22188_bounded-strongly-corr_02",
    "pla7397_n7396_uncorr_09",
    "rl11849_n11848_uncorr-similar-weights_01",
    "usa13509_n67540_bounded-strongly-corr_07",
    "brd14051_n42150_uncorr_03",
    "brd14051_n140500_uncorr-similar-weights_10",
    "d15112_n15111_bounded-strongly-corr_05",
    "d18512_n92555_uncorr_02",
    "pla33810_n33809_uncorr-similar-weights_04",
    "fnl4461_n44600_bounded-strongly-corr_06",
)
"""Not tuned on either. There are only ten bases of this size, so most share theirs with TUNED."""

SMALLER = (
    "lin318_n951_uncorr_05",
    "pcb442_n2205_bounded-strongly-corr_09",
    "p654_n653_uncorr-similar-weights_04",
)
LARGEST = (
    "pla33810_n33809_uncorr-similar-weights_04",
    "pla33810_n169045_bounded-strongly-corr_08",
    "pla33810_n338090_uncorr_02",
    "pla85900_n85899_uncorr_09",
    "pla85900_n429495_bounded-strongly-corr_06",
)
"""These two sets widen the range of sizes for the race with CoCo."""

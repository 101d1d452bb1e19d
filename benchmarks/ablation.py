"""What each part of tandem is worth, on instances outside the 60:  ablation.py"""

from functools import partial

from ledger import Ledger, Row

import ttpkit
from ttpkit.tandem.recipe import TANDEM
from ttpkit.tandem.solve import follow

VARIANTS = {
    "tandem": TANDEM,
    "no coarse levels": TANDEM._replace(discounts=()),
    "no discount": TANDEM._replace(discounts=(1.0,)),
    "no population": TANDEM._replace(most_members=1),
    "no re-packing": TANDEM._replace(repacking=False),
    "no Or-opt": TANDEM._replace(longest_stretch=0),
}
SECONDS = {
    "gil262_n261_bounded-strongly-corr_02": 2,
    "d657_n1968_uncorr_04": 2,
    "pcb1173_n1172_uncorr-similar-weights_03": 3,
    "u1817_n5448_bounded-strongly-corr_05": 4,
    "pr2392_n2391_uncorr_07": 4,
    "rl5934_n17799_uncorr-similar-weights_04": 6,
    "usa13509_n40524_uncorr_04": 10,
    "d18512_n18511_uncorr-similar-weights_07": 10,
}


def measure(instance: str, seed: int, variant: str) -> Row:
    """Make one run."""
    method = partial(follow, VARIANTS[variant])
    return {
        "objective": ttpkit.solve(instance, method, seconds=SECONDS[instance], seed=seed).objective
    }


if __name__ == "__main__":
    ledger = Ledger("ablation")
    for k in range(2):
        for name in SECONDS:
            for label in VARIANTS:
                ledger.row(measure, instance=name, seed=k, variant=label)
    table = ledger.table().pivot_table("objective", ["instance", "seed"], "variant", sort=False)
    print((100 * (table.div(table.tandem, axis=0) - 1)).agg(["mean", "sem"]).T.round(2))

"""tandem's constants, each with its reason.

Lengths of time are in kicks, or kicks per city. Temperatures and tolerances are in *legs*: the
rent of a mean leg of the tour in hand. "Flat" means that values two to four times apart gave the
same results to within 0.15%, in short runs on the instances TUNED of benchmarks/instances.py. For
routes, regions and kicks, it means within the noise of a few runs, which is about 0.4%.
"""

from typing import NamedTuple

# Rounds

MANY_CITIES = 3000
"""From this size on, an instance is *large*. Below it, a route through cells gains nothing."""


class Pace(NamedTuple):
    """The `first` round has so many kicks per city, and each is `growth` times the one before, up
    to the `longest`. The last is at least `last_growth` times the one before."""

    first: float
    growth: float
    last_growth: float
    longest: float = float("inf")


SMALL = Pace(first=0.5, growth=3, last_growth=1.5, longest=2000)
"""Growth is flat from 2 to 5; but the faster it is, the more a stop loses. Populations converge, so
a long run tries many."""
LARGE = Pace(first=0.2, growth=5, last_growth=6)
"""A large instance needs most of the time for its last round. The earlier ones are there to have a
fair tour on offer. Flat up to twice this growth."""


def pace_of(cities: int) -> Pace:
    """Return the pace of the rounds for an instance."""
    return SMALL if cities < MANY_CITIES else LARGE


SHORTEST_ROUND = 300
"""Kicks in all. On few cities, Python's share of a shorter round would be most of it."""
PLANNED_SHARE, SECOND_READING = 0.99, 0.35
"""The last round is planned to end at this share of the time. The speed is read again after this
share of that plan, while there is still time to catch up."""
FURTHER_ROUND = 0.5
"""After the planned rounds, each further one is this share of the time so far."""
KICKS_AFTER_BREEDING, KICKING_SHARES = 15, (0.15, 0.85)
"""The winner gets so many kicks per city, within these shares of the round. Until it has them, it
gains more than breeding does."""
PACKING_SHARE, POLISHING_SHARE = 0.015, 0.15
"""Of a round, for its last packing; under a rule, for polishing under the rule itself."""
SLOW_SET_UP = 0.25
"""If the candidate edges would take this share of the time, a crude tour is packed first."""
BEFORE_PROOF = 0.3
"""The most of a budget that goes to the start of a proof, which needs the rest."""
KICKS_PER_ITERATION = 1000
"""What the manual promises."""

# Routes through cells

CELL, SPARSE_BULK, ROUTE_SHARE = 12, 0.4, 0.12
"""The cities in a cell, which is flat up to 25; the share of a city's bulk that goes by its leg, so
that sparse cells are small; and the route's share of a round, which is flat up to twice that."""
ROUTE_KICKS, WORTH_MELTING = 1.0, 2.5
"""A route gets at least so many kicks per cell. A round starts anew only if it is so many times as
long as all before it; a shorter one kicks the best tour."""
WIDTH_OVER_RADIUS, SHRINKAGE = 2.0, 0.6
"""A cell's width over its root-mean-square radius, and the scale of the cells' map."""
GRADES, GRADED_CAPACITIES = 24, 3
"""A cell has so many items, which cover the best of the real ones up to so many full loads."""

# Annealing

HOT, WARM, COLDEST = 0.55, 0.38, 0.19
"""The first temperature, after a new route and along a user's, and the last. The route changes
freely above about 0.4, and below 0.2 kicks gain faster. Flat from 0.45 to 0.75."""
OWN_LEG = 0.25
"""A look's temperature is in legs of the mean length, but this share goes by the leg that it cuts.
Where cities lie in rows, the legs between rows would freeze too early without it."""
POLISHING_KICKS, ANNEALING_SHARE, SHORTEST_ANNEALING = 1.0, 0.72, 0.3
"""Per city. Kicks get so many, and annealing gets this share of the rest, unless that is too short
to mend what it melts. Flat."""
POLISHING_TEMPERATURE = 0.25
"""Of those kicks. Flat from 0.15 to 0.35."""
START_SHARE, REHEATING = 0.25, 0.15
"""A user's tour may be better than anything that a round can anneal. So this share of the round
goes to kicking the best tour, from this temperature."""
ANNEALING_EPOCH = 0.2
"""Per city: about 30 looks. Then the prices are set anew. Four times as long loses 0.3%."""
REACH, LONGEST_REACH, SCAN_SHARE = 70, 1000, 0.1
"""A look's reach is at least the first, and x times that with a chance of 1/x, so that each
doubling costs the same. The first stretch of a cross exchange is at most this share of it."""
OR_OPT_SHARE, STRETCH, MARGIN = 0.25, 0.7, 1.0
"""The share of looks that try Or-opt; the share of its tolerance by which one new edge may be
longer than the old one; and the legs that a city may gain, at the change of rate. All flat."""
DRAWS, BLOCK, VISITS = 4096, 256, 4
"""An epoch's random numbers, and the cities that are looked from so many times in a row. Both stay
in a cache."""

# Regions

REGION, BLOCKS = 8000, 128
"""The most cities in a region, on average, and its number of blocks. Smaller regions make kicks
cheaper, but rule out more moves. With few blocks, stretches that run side by side are often parted:
at 16, two threads lose 0.3%."""

# The population

FOUNDING_SHARE, MOST_MEMBERS, SURVIVORS = 0.25, 200, 3
"""A population is as large as this share of its time can found, and shrinks to a few. Flat."""
FOUNDING_KICKS, FOUNDING_TEMPERATURE = 0.15, 1.0
"""Per city. So few hot kicks mend the worst of a greedy tour's route. Flat."""
SCRAMBLED, SCRAMBLED_UP_TO = 0.6, 800
"""On up to so many cities, this share of the founders start from a random order. Greedy tours are
too much alike to have every good route among them."""
MUTATION_KICKS = 20
"""After edge assembly, which by itself brings few new edges into the population. Flat."""
CITIES_PER_KICK = 8
"""On few cities, they are fewer: more kicks would only lead every child back to the same tour."""
SAME_SCORE = 1e-3
"""Scores this close are of the same tour: they depend a little on where re-packing started."""
LONGEST_CYCLE = 100
"""An AB-cycle of more edges is a whole other route, which seldom gains and is slow to price."""
MERGE_REACH, MISPLACED = 16, 0.3
"""A subtour is merged within so many cities of its cuts, at a toll in legs per city and relative
change of price. Anywhere else, it would come at another time of the trip. Flat."""

# Local search

TEMPERATURE = 0.7
"""Of the kicks after breeding. Flat from 0.3 to 0.7. Small knapsacks like it hotter, and
at 1.5 large ones melt too far."""
KICKING_EPOCH, FEWEST_EPOCHS, SHORTEST_EPOCH = 0.5, 4, 200
"""The search packs afresh, and draws new regions, after so many kicks per city and at least so
often; but not before so many kicks in all."""
NEAREST, BREADTH = 4, 8
"""Candidate edges are Delaunay's and so many nearest; a step tries so many. Three are too few."""
LONGEST_STRETCH = 5
"""Of an Or-opt move, in cities. One is too few; flat from three to eight."""
ELSEWHERE = 0.04
"""The relative change in the price of weight from which length alone is a poor guide. Flat."""
REVERSALS, SWAPS = 0.05, 0.1
"""The shares of kicks with two and three cuts. The rest are double bridges, which no sequential
move undoes; but only a reversal changes the direction in which a stretch is run."""
KICK_WALK = 32
"""The most steps along candidate edges from a kick's centre to its cuts. Flat from 24 to 64."""
PAIRED, PAIR_WALK, PAIR_OCTAVES, PAIR_ATTEMPTS = 0.4, 2, 9, 6
"""The share of kicks with paired cuts, and the most steps between the cuts of a pair. The second
pair is up to 2 to this power along the tour, and is drawn so many times. Flat."""
HOPELESS_KICK, KICK_ATTEMPTS = 3, 30
"""A kick that loses so many legs more than its length explains is drawn again, so many times."""
LEAST_GAIN = 1e-4
"""Below this, a gain may be an error of the expansions, and moves could go round in circles."""
LOOKS_PER_CITY, LOOKS_PER_KICK = 50, 300
"""Ten times what a descent and a repair need, in case that they go round all the same."""
MOST_PIECES = 100
"""A repair that has cut the tour into more has lost its way, and pricing has become slow."""

# The price of a move

PENALTY = 0.3
"""How far the price of capacity would rise, over the first price, if the load doubled. Flat."""
SLOWEST = 0.5
"""Past the capacity, the thief slows to this share of the least speed: he must not stop."""
PRICE_PRECISION = 1e-4
"""Of the first price. At ten times this, mending the packing could pass for a move's gain."""
STALE_PACKING = 0.01
"""After gains of this share of the rent, the packing is stale enough to do the same."""
ALWAYS_WALKED, LONGEST_WALK = 3, 24
"""Cities. To walk the first is no dearer than an expansion; above the second, an estimate is
cheaper, and enough items change for their mean to be a guide."""
CHUNKS = 8
"""An estimate goes by chunks of at most this part of the tour. Flat."""
QUANTILES = 1024
"""Of profit per weight, in the table of typical cargoes: fine enough, and it fits in a cache."""
SMALL_SHIFT, SMALL_RANGE = 0.05, 0.1
"""The relative changes of speed up to which equations 4 and 5 are good to about 1e-4."""
NOTICEABLE_DRIFT = 0.02
"""The sum of squared relative changes of price from which a piece is re-packed. Flat."""

# Whole items

FEW_CITIES, HEAVY_ITEM = 300, 0.05
"""With so few cities, or an item of this share of the load, tours are scored with whole items:
what they lose against split ones then differs between good tours by as much as the tours do. A city
with this share is *heavy*."""
HELD, LUMPY_GAP = 0.4, 0.3
"""There, this share of children is made with a real packing fixed. A child whose packing is
so many legs below its bound is fitted to that packing."""
POSTPONED_FOUNDERS, POSTPONED_CHILDREN, POSTPONEMENTS = 0.5, 0.1, 8
"""Where there are heavy cities, these shares of founders and children move some to the end. A
tour along a route tries that at most so often."""
POSTPONED_ALONE = 0.4
"""The chance that only one is moved; each further one is less likely by the same factor."""
MISLED = 3
"""The search of a single tour holds a packing that is so many legs below its bound."""
WIDTHS = (8, 64, 512, 4096)
"""Of the packing programme: for a record, and then as the end of a round affords."""
MEMBER_STATES = 2_000_000
"""A member's programme is this wide, over the cities squared, within the first two widths. Its
cost then stays near that of the child."""
EXACT_UP_TO, PROVE_UP_TO = 2000, 8
"""The most items whose packing is proved optimal, as the time grows very fast beyond; and the most
cities whose tour is too, as a proof then takes no longer than a search."""
OFFERING_SHARE = 0.04
"""The most that is spent on packing and evaluating records as they come."""

# Tail bounds and scenarios

CALIBRATIONS = 4
"""Trial packings for the surrogate weights, since those and the prices depend on each other."""
POLISHING_CHILDREN = 20_000
"""Packings that are tried between two looks at the plan: a few milliseconds' worth."""

# Fronts

POINTS = 100
"""Worked on if no `max_solutions` is given; never more than twice as many, or none gets enough."""
SHORT_TOUR_SHARE, SHORT_TOUR_KICKS = 0.17, 50
"""For the fast end of the front; but a tour gains little after so many kicks per city."""
ROUTE_PLACES, ROUTES_END = (0.45, 0.8, 0.97), 0.65
"""The shares of the greatest profit that get a round of their own, and the share of the budget by
which these end. Routes differ most near the slow end."""
SWEEP_SHARE = 0.012
"""Of the budget, for packing a new route at all rents."""
VISITS_PER_POINT, VISIT_KICKS = 8, (100, 5000)
"""A visit to a point is so short that each gets this many, as the kept points change."""
VISITS_PER_CHOICE, MATE_REACH = 8, 5
"""Per thread, before the kept points are chosen anew, which takes as long as a visit. A point's
mate is at most so many points away, where tours are still alike."""
NEAR_POINTS, RENT_SPREAD, NEAR_PACKINGS, NEAR_SHARE = 2, 0.2, 10, 0.2
"""A visit's tour is packed at the rents of so many points on either side, widened at random by
the spread so that new points turn up; at most so often, in this share of the visit's time."""
PACKINGS_PER_POINT = 6
"""The most for a new route, which leaves the choice of points enough to choose from."""

# Threads

JOBS_AHEAD = 3
"""Per thread. Children take unequal times, and with fewer in hand a thread would wait."""
CITIES_PER_THREAD = 250
"""Smaller regions allow too few moves."""

# Nominal seconds, by which a search plans. They were fitted to the CPU times of jobs on fourteen
# instances of 76 to 18,512 cities. A timed search measures its speed in them, so what matters most
# is their ratios.

PER_KICK, PER_DEEP_KICK = 4.5e-5, 1e-4
"""Typical, of a kick with its repair: here, and in chained Lin-Kernighan."""
PER_LOOK, PER_PRICED_PIECE, PER_SCANNED_CITY = 9e-7, 8e-8, 1e-7
PER_WALKED_STOP, PER_COPIED_STOP, PER_SUMMED_STOP = 1.1e-8, 1e-8, 1.5e-8
PER_SWEPT_STOP, PER_LOADED_STOP, PER_CALL = 4e-9, 3e-8, 9e-5
PER_FRESH_CITY, PER_TRIANGULATED_CITY, PER_MERGED_CITY = 6e-7, 2.5e-6, 1e-6
PER_TRY, PER_PASSED_CITY, PER_SHIFTED_CITY, PER_CHAINED_CITY = 8.5e-8, 1.8e-8, 3.1e-8, 1.5e-7
PER_REGION, PER_REGION_CITY = 3e-4, 4e-7
PER_PACKING, PER_PACKED_CITY, PER_PACKED_ITEM = 2e-4, 2e-7, 6.5e-8
PER_PROGRAMME_STEP, PER_PROGRAMME_STATE, PER_POLISHING_CHILD = 9e-7, 1e-9, 1.1e-7
PACKINGS_PER_OFFER, PACKINGS_PER_FITTING = 0.4, 2
"""In the time of a packing: evaluating a solution, and fitting it to a rule, besides one for each
of the rule's scenarios."""

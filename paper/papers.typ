
// What the article says of each paper, whatever the results. `main` is the start of the claim that
// stands for the paper in the summary. `caveat` is on the claims that its own data contradict, and
// `moral` is what the conclusions say of those data. `shown` names the exhibits that stand in the
// text; the others go to the appendix.
#let papers = (
  greedy: (
    title: "Greedy packing for a fixed tour",
    subject: [compares scores by which a greedy method orders the items. The classic one is called r1],
    about: [
      fix the tour, so that only the packing is left. Their method, Pack, scores the items and takes them
      best first. They compare seven scores, which they call _rewards_ (r1 to r7), and six hyper-heuristics that change the
      reward from pick to pick (HH1 to HH6). They do so under a fixed capacity, and with uncertain weights that must fit
      with the probability α, which they ensure by a tail bound.
    ],
    departures: _ => [
      We take the highest score first, although the text sorts the other way, and we measure the
      distance that an item travels without the way home. The published means of the rewards point to both choices. We
      know of no public code. Our tours come from our own chained Lin-Kernighan #ref-to("linkern"), and we assume that the authors' came from Concorde's _linkern_. Most means
      depend on the tours and their directions. We also pack each tour exactly, which the paper
      does not.
    ],
    caveat: [
      The paper says that HH1 raises the objective and lowers its standard deviation, without saying how often. We read
      that as on most instances. Most of the deviation comes from the tours, which no packing method can change.
      The other conclusions of the paper do not rest on this claim.
    ],
    main: "r3 and r5 beat r1",
    shown: ("table3",),
  ),
  scenarios: (
    title: "Uncertain weights as scenarios",
    subject: [adapts three solvers, called EA, S5 and C5, to weights that are known only as five scenarios],
    about: [
      let the thief choose before knowing which of five scenarios of weights is true. The scenarios in which the load fits
      must together have the probability α. Their sets A, B and C differ in how likely the heavy scenarios are. They adapt an evolutionary algorithm (EA), which packs one short
      tour by random flips, and the solvers S5 and C5 #ref-to("faulkner"), which restart from new tours.
    ],
    departures: _ => [
      We correct evident mistakes in the printed algorithms, such as a loop that is never entered, and we
      include the rent that Equation 4 omits. A scenario that overflows may be forbidden (_forbid_),
      left out of the average rent (_conditional_), or charged no rent (_literal_). The paper's words
      allow either of the last two: its sum is over the scenarios that fit, and is not divided by their probability. We
      run all three. We compare the algorithms under _forbid_, because that comes nearest to the published values.
      The instances of dsj1000 charge no rent, so their three sets are then one problem, and count once.
    ],
    caveat: [
      Where a higher α gives a higher mean, the difference is mostly small, as one would expect of noise if α had no effect. We
      count a tie in favour of that claim. That the experiments let no scenario overflow is our inference,
      from few instances, and is among the findings and not the claims. It does not affect the comparison of the algorithms.
    ],
    moral: [Most results of #ref-to("scenarios") hardly depend on α, although its model does.],
    main: "S5 and C5 beat the EA",
    shown: ("treatments",),
  ),
  rws: (
    title: "RWS: packing from the end of the tour",
    subject: [is a solver that packs from the end of the tour. Category C has the instances with the most items],
    about: [
      start each packing with a pass from the last city backwards, and then apply 2-opt and
      annealing. They compare this solver, RWS, with MATLS #ref-to("matls"), S5 #ref-to("faulkner") and
      CS2SA\* #ref-to("cs2sa"). Their categories A, B and C have more and more items, and larger knapsacks.
      Their score for an item divides by its weight to the power 1.5. They compare that exponent with 1, also
      in a category D.
    ],
    departures: study => [
      Where the text and the authors' code differ, as in the score itself, we follow the code. That
      code names no paper, but its constants and its list of instances point to this one. It starts from
      one stored tour for each set of cities, and its first packing has two bugs that it shares with
      CS2SA\*.
      #if study.as_authors != () [
        The published means need both the tours and the bugs, so the verdicts on the four solvers rest on runs that have both.
        #if "rws exponent 1" in study.as_authors [So do the verdicts on the two exponents.] else [The two exponents are compared with neither.]
      ] else [These runs use neither the tours nor the bugs, so our RWS and CS2SA\* need not give the published means.]
      We read category D as C in capacity class 9, as the code does; the text says nine items a city. It has no published means, so we use the calibration of C.
      *Our MATLS follows an unverified description*, as we had neither its paper nor its code. Its results are no verdict on the original.
    ],
    caveat: [
      The claim on most instances fails against S5 alone, and narrowly. The paper itself finds S5 best
      in category A, and stresses B and C, where its claims hold against each rival in turn.
      If the claim on B means best of all four at once, it does not hold.
      We think that RWS gains its lead from restarts, which need time, so short runs may count against it.
      In category C, several of the published leads over CS2SA\* and over exponent 1 are below 0.001%, so a count of wins there is fragile.
      We judge the preprint. Of the version in _IEEE Access_ we read only the abstract, which claims less: that RWS is
      competitive on many instances.
    ],
    moral: [In the preprint #ref-to("rws"), RWS leads S5 on most instances of categories B and C, but not on most of all three.],
    main: "RWS beats its rivals on most of category C",
    shown: ("rank_tests", "figure3"),
  ),
  wsm: (
    title: "WSM: time against profit, by weighted sums",
    subject: [trades time against profit. Its rival is NDS-BRKGA, and a greater hypervolume means a better trade],
    about: [
      leave the rent out, so that the thief wants both a short time and a high profit. Their weighted-sum method (WSM) packs
      short tours greedily for random mixes of the two. They compare it with the genetic algorithm
      NDS-BRKGA #ref-to("ndsbrkga"), with the entries of the 2019 competitions, and with the best values of 21 solvers #ref-to("selection"). The measure is the _hypervolume_: the
      share of a box that a front dominates.
    ],
    departures: _ => [
      The printed algorithms are garbled in our copy, so we follow the prose. We take both methods'
      published parameters. Where we tune, we use Optuna #ref-to("optuna"), and they use irace #ref-to("irace"). Our tuning starts from their general parameters, and so from a uniform distribution. We measure a subset of
      each front, which lowers hypervolumes slightly. WSM has a good front after one tour, and
      NDS-BRKGA needs many generations, so short runs favour WSM.
    ],
    caveat: [
      We count its new best solutions from `results.ods` in its repository; the paper may have had
      other values for the rivals. Either count is a large share of the instances.
      Our short runs fall below the published values, and much further for NDS-BRKGA than for WSM. They are in
      the exhibits below, but where there are longer runs, only those enter the calibration.
    ],
    moral: [The result files of #ref-to("wsm") have fewer new best solutions than it states, though still many.],
    main: "WSM has a greater hypervolume",
    shown: ("hypervolumes", "figure4"),
  ),
  ibea: (
    title: "The hybrid IBEA: weight against reward",
    subject: [is an evolutionary algorithm that trades weight against reward. FPS is one of its ways to select parents, and MA2B is its rival],
    about: [
      give each tour its whole front of weight against reward, by dynamic programming. Their IBEA
      evolves tours, and values each by what its front adds to the others', in area (LHV) or in
      points (LSC). They compare ways to select parents: in proportion to that value (FPS), by rank
      (HAR, IQ and EXP), by tournament (TS), from the best half (BST), or from the best and worst quarters (EXT). The score of a selection is how significantly it beats a
      uniform choice (UAR), as a mean of −log~p. The first tours come from the search Inver-over #ref-to("inverover"). They
      compare the best rewards with those of MA2B #ref-to("ma2b").
    ],
    departures: _ => [
      Where the text is silent or differs, we follow the authors' code: in its mutation, in what a tour adds to the others,
      in removing the oldest of equal tours, and in when Inver-over stops. Their code crosses half a generation at a time, in pairs, and we cross each child by itself.
      We correct an index in the printed hypervolume, and give the score of a selection
      a sign. Optimal tours come from integer programming instead of Concorde. The table of budgets
      says how often we run each tour generator, and we leave out LKH2. Fewer rival tours could favour Inver-over, so the figure
      gives our counts of tours beside theirs. The paper gives MA2B the time that the IBEA took. Our IBEA is much faster than theirs, so in the committed runs MA2B has
      the time of our earlier, slower one. It often stops before that limit, by its own rule.
    ],
    caveat: [
      A selection's score grows with the number of runs, so scores from fewer runs than theirs are lower, and their
      order is less sure. Where we draw the authors' scores, we compute them for our number
      of runs. Our instances are those of the paper's table; the authors also ran capacity class 6, which their figure may include.
      We made the committed runs in stages, saw the verdicts after each, and fixed the final number, 19, by its cost. On those runs, the verdict
      on HAR is narrow: on the first 15 it is inconclusive.
    ],
    main: "With FPS",
    shown: ("table1", "figure3"),
  ),
)
#let authors = (
  greedy: "Pathirage Don, Neumann and Neumann",
  scenarios: "Pathirage Don, Neumann and Neumann",
  rws: "Yang et al.",
  wsm: "Chagas and Wagner",
  ibea: "Wu, Polyakovskiy, Wagner and Neumann",
)


// What the article says of each paper, whatever the results. `protocol` has the paper's own figures.
// `main` is the start of the claim that stands for the paper on the first page, and `caveat` is on the
// claims that its own data contradict, and `moral` is what the conclusions say of those data. `shown`
// names the exhibits that stand in the text; the others go to the appendix.
#let papers = (
  greedy: (
    short: "Greedy packing",
    title: "Greedy packing for a fixed tour",
    subject: [adds scores for items, and mixes of them (HH), to an earlier score, r1],
    about: [
      fix the tour, so that only the packing is left. Their Pack scores the items and takes them
      best first. They compare scores, or _rewards_ (r1 to r7), and hyper-heuristics that change the
      reward from pick to pick (HH1 to HH6), under a fixed capacity and under a tail bound on
      uncertain weights.
    ],
    protocol: p => [#p.tours tours an instance, and #p.iterations iterations of each hyper-heuristic.],
    departures: [
      We take the highest score first, although the text sorts the other way, and we measure the
      distance that an item travels without the way home. The published means of the rewards point to both. We
      know of no public code. Our tours come from our own chained Lin-Kernighan; we take the authors' to be from Concorde's _linkern_. Most means
      depend on the tours and their directions. We also pack each tour exactly, which the paper
      does not.
    ],
    main: "r3 and r5 beat r1",
    shown: ("table3",),
  ),
  scenarios: (
    short: "Weighted scenarios",
    title: "Uncertain weights as scenarios",
    subject: [adapts three solvers to weights that must fit with the probability α],
    about: [
      let the thief choose before knowing which scenario of weights is true. The scenarios that fit
      must have the probability α. Their sets A to C differ in how likely the heavy scenarios are. They adapt an evolutionary algorithm (EA), which packs one short
      tour by random flips, and S5 and C5 #ref-to("faulkner"), which restart from new tours.
    ],
    protocol: p => [#p.runs runs of #p.seconds s.],
    departures: [
      We mend evident slips in the printed algorithms, such as a loop that is never entered, and we
      include the rent that Equation 4 omits. A scenario that overflows may be forbidden (_forbid_),
      left out of the average rent (_conditional_), or charged no rent (_literal_). The paper's words
      admit both of the latter: its sum is over the scenarios that fit, and is not divided by their probability. We
      run all of these, and compare the algorithms under _forbid_, as the table below gives reason
      to. On dsj1000, which charges no rent, the scenario sets are then one problem, and count once.
    ],
    caveat: [
      That the experiments follow the model is implied, and no sentence of the paper. That they do not is our inference,
      from few instances, as we know of no public code; on one of those, pr152 unc, we find no gain from overflowing either. It does not touch the comparison of the algorithms. Where a higher α gives a
      higher mean, the difference is mostly small, as one would expect of noise if α had no effect. We
      count a tie for that claim, and our runs of it let scenarios overflow, as the model says.
    ],
    moral: [Most results of #ref-to("scenarios") hardly depend on α, although its model does.],
    main: "S5 and C5 beat the EA",
    shown: ("treatments",),
  ),
  rws: (
    short: "RWS",
    title: "RWS: packing from the end of the tour",
    subject: [packs from the end of the tour; its category C has the most items],
    about: [
      start each packing with a pass from the last city backwards, and then apply 2-opt and
      annealing. They compare this with MATLS #ref-to("matls"), S5 #ref-to("faulkner") and
      CS2SA\* #ref-to("cs2sa"), in categories A to C, which have more and more items and room.
      Their score for an item divides by its weight to the power 1.5. They compare that exponent with 1, also
      in a category D.
    ],
    protocol: p => [#p.runs runs of #p.seconds s, on a Core i5-8500.],
    departures: [
      Where the text and the authors' code differ, as in the score itself, we follow the code. That
      code names no paper; its constants and its list of instances point to this one. It starts from
      one stored tour for each set of cities, and its first packing has two slips that it shares with
      CS2SA\*. We use neither the tours nor the slips, so our RWS and CS2SA\* need not give the
      published means.
      #if data.benchmarks != none [
        #let tours = data.benchmarks.tours
        In single runs on #tours.instances instances, they agree with #tours.without from those tours, and with
        #tours.with_slips if we add the slips.
      ]
      We read category D as C in capacity class 9, as in the code; the text says nine items a city. *Our MATLS was written without its paper or its code*, from a recollection
      of its design, so its results are no verdict on the original.
    ],
    caveat: [
      The claim on most instances fails against S5 alone, and narrowly. The paper itself finds S5 best
      in category A, and stresses B and C, where its claims hold, against each rival in turn.
      Read as best of all four, the one on B would not.
      Our own ranks are those of our versions, from other tours and in a fraction of the time. Where
      they differ from the paper's, longer runs alone may not close the gap.
      We judge its preprint. Of the version in _IEEE Access_ we read only the abstract, which claims less: that RWS is
      competitive on many instances.
    ],
    moral: [In the preprint #ref-to("rws"), RWS leads S5 on most instances of categories B and C, but not on most of all three.],
    main: "RWS beats its rivals on most of category C",
    shown: ("rank_tests", "figure3"),
  ),
  wsm: (
    short: "WSM",
    title: "WSM: time against profit, by weighted sums",
    subject: [trades time against profit; hypervolume measures how well],
    about: [
      leave the rent out, so that the thief wants a short time and a high profit. Their WSM packs
      short tours greedily for random mixes of the two. They compare it with the genetic algorithm
      NDS-BRKGA #ref-to("ndsbrkga"), and with the entries of the 2019 competitions. The measure is the _hypervolume_: the
      share of a box that a front dominates.
    ],
    protocol: p => [#p.runs runs of #p.seconds s, and #p.competition s on the competitions' instances, in Java on a Xeon X5650.],
    departures: [
      The printed algorithms are garbled in our copy, so we follow the prose. We take both methods'
      published parameters; where we tune, it is with Optuna and not irace. We measure a subset of
      each front, which lowers hypervolumes slightly. WSM has a good front after one tour, and
      NDS-BRKGA needs many generations, so short runs favour WSM.
    ],
    caveat: [
      We count its new best solutions from `results.ods` in its repository; the paper may have had
      other values for the rivals. Either count is a large share of the instances. The standard preset's
      samples are small. One of its larger instances, dsj1000 1 bsc 01, is among the few on which the paper's own results put
      NDS-BRKGA ahead. Its other runs, on the largest instances above all, are too short to give the published values, for NDS-BRKGA most. They are in
      the exhibits below, and not in the calibration or the verdicts on hypervolume.
    ],
    moral: [The result files of #ref-to("wsm") have fewer new best solutions than it states, though still many.],
    main: "WSM has a greater hypervolume",
    shown: ("hypervolumes", "figure4"),
  ),
  ibea: (
    short: "Hybrid IBEA",
    title: "The hybrid IBEA: weight against reward",
    subject: [trades weight against reward; FPS is a way to select parents, and MA2B a rival],
    about: [
      give each tour its whole front of weight against reward, by dynamic programming. Their IBEA
      evolves tours, and values each by what its front adds to the others', in area (LHV) or in
      points (LSC). They compare ways to select parents: in proportion to that value (FPS), by rank
      (HAR, IQ and EXP), by tournament (TS), from the best half (BST), or from the best and worst quarters (EXT). A way's score is how significantly it beats a
      uniform choice, as a mean of −log~p. The first tours come from the search Inver-over. They
      set the best rewards against those of MA2B #ref-to("ma2b").
    ],
    protocol: p => [#p.runs runs of #p.generations generations, on a cluster of Xeons.],
    departures: [
      Breeding, and what a tour adds to the others, follow the authors' code, where the text is
      silent or differs. But in the committed runs, which replay at commit b35b803, every child is mutated,
      equal tours are removed at random, and Inver-over stops earlier than theirs.
      We correct an index in the printed hypervolume, and give the measure of
      Figure 3 a sign. Optimal tours come from integer programming instead of Concorde. For Figure 1 we may run each
      generator less often than their 10,000 times, and leave out LKH2. Fewer rival tours favour Inver-over; the figure
      gives both counts. MA2B's limit is the IBEA's time, as in the paper, but our IBEA is much faster.
      MA2B often stops before that limit, by its own rule.
    ],
    caveat: [
      A way's score grows with the number of runs, so scores from fewer runs than theirs are lower, and their
      order is less sure. Where Figure 3 shows the authors' results, they are recomputed for our instances and number
      of runs. Our instances are from its Table 1; the authors also ran capacity class 6, which their Figure 3 may include.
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

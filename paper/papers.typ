
// What the article says of each paper. It holds facts about the paper, its code and its published
// data, which no run of ours can change. `finding` adds what our runs show. `headline` is for the
// abstract.
#let papers = (
  greedy: (
    title: "Greedy packing for a fixed tour",
    authors: "Pathirage Don, Neumann and Neumann",
    headline: [
      _Greedy packing_ (Pathirage Don et al. 2026). Its best new scores beat the classic one on all of its instances. We infer that three of its hyper-heuristics ran with a tenth of the stated mutation rate.
    ],
    about: [
      fix the tour, so that only the packing is left to choose. Their method, Pack, scores the items and takes them
      greedily. They compare seven scores, which they call _rewards_ (r1 to r7), and six hyper-heuristics (HH1 to HH6), which search for
      a good sequence of rewards, with one for each pick. The classic reward is r1. The capacity is either fixed, or the weights are uncertain and must fit
      with the probability α, which a tail bound ensures. Each method packs 30 tours of each of ten instances. We know of no public code,
      so all that follows is inferred from the paper's tables.
    ],
    discoveries: study => [
      *Two details decide the rewards.* The text sorts the items by non-decreasing score, but the published values need the highest score first.
      With that order, we obtain the published values of r2 to r7 on the base dsj1000 exactly. Those values do not depend on the tour, because both instances on dsj1000 have a renting
      ratio of zero. They are plain knapsack problems, which the paper does not mention. On the other bases, the published means also need the distance that an item travels to end at the last city, without the way home.

      *The tours are part of the result.* The paper takes its tours from chained Lin-Kernighan #ref-to("linkern"), and does not publish them.
      Tours of nearly one length can differ much in what they earn: on a280, the two directions of a tour differ by about 15%.
      On tours from Concorde's program _linkern_, we obtain the published means of r1, r2, r3 and r5 on the correlated instance of pr152, so we take that to be the authors' source.
      linkern must be given the benchmark's distances, which are rounded up. We first gave it TSPLIB's, and corrected that after most means on eil51 had missed.
      Whether one method is significantly better than another on an instance also depends on the set of tours.

      *The mutation rate was probably 0.01.* HH1, HH3 and HH5 start from r1 and not from the best reward, so they depend the most on how well their search works.
      The paper states a mutation rate of 0.1, at which these three find more than is published. We tried other readings of the sequence, the mutation, the stopping rule and the acceptance of children, and none gave the published means of HH1.
      We then chose the rate 0.01 on HH1 alone, so HH3 and HH5 are a check of it. A weak search may also contribute to the paper's result that it helps to start from the best reward.
      #let at-rate = claims-of(study).filter(claim => claim.ours.contains("mutation rate"))
      #if at-rate != () [We judge #listed(at-rate.map(claim => [“#claim.gist”])) at the inferred rate, and the supplement also gives the verdict at the stated one.]
      #let rates = records(study, "mutation_rates")
      #let at(rate, names) = agreeing(rates.filter(row => row.at("mutation rate") == rate and row.algorithm in names))
      #let groups = ("HH1": ("hh1",), "HH3 and HH5": ("hh3", "hh5"), "HH2 and HH4": ("hh2", "hh4"))
      #finding(rates.map(row => row.at("mutation rate")).dedup(), all => all.map(rate => [
        At the rate #rate, our means agree with the published ones in #groups.pairs().map(((said, names)) => [#at(rate, names) cells for #said]).join(", ", last: ", and ").
      ]).join())

      *What remains unexplained.* On eil51, the definitions of r4 and r6 give more than the published means, even on linkern's tours, and no variant that we tried closes the gap.
      As a further check, we pack each tour optimally.
      #finding(records(study, "gaps").filter(row => row.alpha == "fixed" and row.r1 != ""), rows => {
        let gap(name) = calc.round(total(rows, name) / rows.len(), digits: 1)
        [Under a fixed capacity, the mean gap to that optimum is #gap("r1")% for r1, #gap("r5")% for r5 and #gap("hh4")% for HH4.]
      })
    ],
  ),
  scenarios: (
    title: "Uncertain weights as scenarios",
    authors: "Pathirage Don, Neumann and Neumann",
    headline: [
      _Weighted scenarios_ (Pathirage Don et al. 2025). Its model lets the knapsack overflow in unlikely scenarios, but its published values appear to come from packings that fit in all of them.
    ],
    about: [
      let the thief choose a tour and a packing before knowing which of five scenarios gives the true weights. The scenarios in which the load fits
      must together have a probability of at least α, which is 0.8 or 0.9. The sets A, B and C differ in how likely the heavy scenarios are. The paper adapts an evolutionary algorithm (EA), which packs one short
      tour by random flips, and the solvers S5 and C5 #ref-to("faulkner"), which restart from new tours. Each runs 30 times for ten minutes on ten instances.
      We know of no public code for this paper, so our runs have time limits. The original S5 and C5 do have public code.
    ],
    discoveries: study => [
      *The published values seem to allow no overflow.* The model lets the load exceed the capacity in unlikely scenarios, so a lower α should allow a better packing.
      Yet on the uncorrelated instance of eil51 with set A, the paper reports 2120.35 for S5 at both values of α. We implemented three treatments of a scenario that overflows,
      and computed S5's best value there at α = 0.8, on linkern's tours. If every scenario must fit, it is 2120.35, as published. If the rent is averaged over the scenarios that fit, which we think is
      the intended model, it is 2165.82. If an overflowing scenario pays no rent, which is one reading of the paper's Equation 4, it is 3140.05. We infer that the experiments
      required every scenario to fit, and we compare the algorithms in that way. This does not affect the paper's comparison of its algorithms, but its tables would then say nothing about α.
      In sets A and C, the means of its Tables 2 and 3 agree within 1% in 47 of 60 cells.
      We chose this treatment against the published means of S5. Those of C5 had no part in the choice, and #in-supplement(study) of the supplement sets those of both solvers beside ours under each treatment.
      For the claims about α, our runs do let unlikely scenarios overflow, and average the rent over the others. Those verdicts are therefore about the paper's model, and not about its experiment.

      *S5 and C5 need details that only their original code has.* When that code scores an item, it measures the remaining distance without the way home, and without
      rounding the legs. With fewer than 200 items, its packing routine never stops early, but skips each item that lowers the objective. Its bit-flip search starts from the end of the tour. It repeats C5's local searches until neither gains, but this paper says one pass, and we follow the paper.
      Without these details, S5 finds _more_ than is published on some small instances. With them, it gives published values to the last digit, such as 3613.85 on the correlated instance of eil51 with set B.
      With sets A and C, it then falls short of the published values on that instance, and we do not know why.

      *The printed algorithms cannot be run as they stand.* The paper's Equation 4 omits the renting ratio, the EA never replaces its parent, and Pack never enters its loop and sorts the lowest score first.
      We correct all four. Probabilities must be added with a tolerance, because 0.7 + 0.1 is less than 0.8 in floating point.
      Since dsj1000 charges no rent, its three sets are one problem when every scenario must fit, and we count them once.
    ],
  ),
  rws: (
    title: "RWS: packing from the end of the tour",
    authors: "Yang et al.",
    headline: [
      _Reverse-order packing, RWS_ (Yang et al. 2020). The code that we take to be its authors' starts from stored tours and has three bugs, one of them in the paper's main idea. In its own tables, RWS is the best of four solvers on 17 of 60 instances.
    ],
    about: [
      start each packing with a pass from the last city backwards. An insertion heuristic #ref-to("matls") adds further items, 2-opt and
      simulated annealing improve the result, and the search restarts from a new tour. They compare this solver, RWS, with MATLS #ref-to("matls"), S5 #ref-to("faulkner") and
      CS2SA\* #ref-to("cs2sa"), in ten runs of ten minutes on 60 instances. Their categories A, B and C have more and more items, and larger knapsacks.
      Their score for an item divides by its weight to the power 1.5, and they compare that exponent with 1, also in a category D.
      We judge the preprint. Of the version in _IEEE Access_ we read only the abstract, which claims less.
    ],
    discoveries: study => [
      *The code differs from the text.* We found a repository that names no paper, but whose constants and list of instances match this one, and we follow it.
      Its score is not the printed one: it starts from an item's profit less the rent for carrying the item alone, and so can be negative. Its backward pass takes items without
      evaluating them, and its 2-opt and annealing alternate, but only while each round beats the best solution of the whole run. It also shows that category D, which the text describes as having “9 items”, is capacity class 9.

      *The code has stored tours and three bugs.* The programs of RWS and CS2SA\* start from one stored tour for each base. That explains why the published standard deviation of CS2SA\* is zero
      in 35 of the 40 cells of categories B and C. The two programs also share an insertion heuristic with two bugs. One estimate of an item's delay uses integer division and omits $nu$, so the heuristic fills the knapsack with unprofitable items.
      On the first tour, it also scores every item as if it lay in the first city. These bugs often help. The annealing later repairs the packing, but 2-opt runs first, and
      under so heavy a load it reverses whole loops of the tour. To obtain the published means of CS2SA\*, we needed the stored tours and both bugs.

      The third bug is in the backward pass itself, which is the paper's main idea. It reads the scores after they have been sorted in place, so they no longer belong to their items.
      If $k$ items score above its threshold, it tries the first $k$ items of the instance file, whatever they are worth. If this is the code behind the paper, its results therefore say little about that way of choosing items. We repeat all three bugs.
      We chose the tours, the bugs and the budgets against the published means of CS2SA\* and RWS. Those of Table 4 for the exponent 1 had no part in that, and so are a check, though 22 of the 60 tie with those of CS2SA\*.
      #finding(study.agreement.filter(row => row.algorithm.contains(regex("RWS|CS2SA"))), rows => [
        Our means agree with the published ones in #listed(rows.map(row => [#agreeing((row,)) cells for #row.algorithm])).
      ])

      *One more step is only in the code.* The insertion heuristic ends by dropping the one item whose removal gains most, except on the largest instances.
      On eil76 in category B, that single item takes CS2SA\* from 18,192 to the published 18,753.

      *The means depend on the number of restarts.* Each restart of RWS takes a tour from a Lin-Kernighan search with very few kicks. Such tours vary far more than
      well optimised ones, and the result is the best over all restarts. Likewise, S5 returns the best of its tours. Both therefore gain from every further tour that a program gets through in ten minutes,
      which is why equal time is no fair test of a reimplementation.

      *Cautions.* In the paper's tables, RWS is ahead of CS2SA\* on 41 of the 60 instances, of MATLS on 36, of S5 on 28, and of all three at once on 17.
      The paper itself finds S5 best in category A, and stresses B and C. We read its claims in the kinder way, against each rival in turn. Six of its 41 leads over CS2SA\* are at most 0.01%, and our verdicts count them as ties, which the figure's ranks do not. Its Table 4 and its Tables 1 to 3 give different means for RWS on nine instances.
      *Our MATLS follows an unverified description*, as we had neither its paper nor its code, so its results are no verdict on the original.
    ],
  ),
  wsm: (
    title: "WSM: time against profit, by weighted sums",
    authors: "Chagas and Wagner",
    headline: [
      _The weighted-sum method, WSM_ (Chagas and Wagner 2020). The authors' files confirm its lead on large instances, but give 348 new best solutions where the paper states 379.
    ],
    about: [
      leave the rent out, so that the thief wants both a short time and a high profit. Their weighted-sum method (WSM) packs
      short tours greedily for random weightings α of the two. They compare it with the genetic algorithm
      NDS-BRKGA #ref-to("ndsbrkga"), in 30 runs of ten minutes on 960 instances, which is 4,800 hours for each method. They also compare it with the entries of two competitions of 2019, and with the best values of 21 solvers #ref-to("selection"). The measure is the _hypervolume_: the
      share of a box that a front of solutions dominates. The authors publish their code and their results.
    ],
    discoveries: study => [
      *The budget decides the comparison on small instances.* WSM has a good front after a single tour, whereas NDS-BRKGA needs many generations.
      In the authors' results, the two are level on average on the 360 smaller instances, and NDS-BRKGA is ahead on 150 of them. If both get the same short time, WSM leads there too,
      and the picture contradicts the paper through no fault of the paper's. Where our runs are too short for a figure to be compared, its caption says so first.

      *Our NDS-BRKGA follows its authors' program.* That program mates an elite member with any other member, elite or not. It repairs an overweight packing down to a random
      fraction of the capacity, and returns the front of all solutions that it ever found. Its 2-opt does not reverse a part of the tour, but the random keys of cities with consecutive numbers.
      Our version does all of this, and leaves out two small bugs. We take the published parameters of both methods for each group of instances.
      The listings of WSM are garbled in our copy of the paper, so we follow its prose. We measure a subset of each front, which lowers hypervolumes slightly.

      *A test of the tuning needs a control.* The paper says that one general set of parameters does as well as tuned ones. A margin of 1% cannot test that, because even WSM with both of its local searches turned off passes it.
      We therefore take that version as a control, and set the margin to half of its loss. We tune with Optuna #ref-to("optuna") in place of irace #ref-to("irace"), and choose our own unseen instances, since the paper's text names only two of its groups.

      *The result files give 348 new best solutions, not 379.* We counted the instances on which WSM's best objective exceeds that of the 21 solvers, in the authors' own spreadsheet; three more are exact ties.
      The paper may have had other values for those solvers, and either count is a large share of the 960. Some of the rival values are in fact impossible, which works against WSM. One is 18,083, on an instance of eil51 whose
      optimum we prove to be 14,427.654. A likely cause is that some early programs rounded distances to the nearest integer, where the benchmark rounds them up.

      *The competition's table can be recomputed.* From the published fronts, we obtain the hypervolumes of WSM, NDS-BRKGA and the entry HPI in the paper's Table 3 to six digits. WSM and NDS-BRKGA had five hours for each instance there, and not ten minutes. WSM is ahead on all six larger instances, but on one by only 0.004%, which we count as a tie.
    ],
  ),
  ibea: (
    title: "The hybrid IBEA: weight against reward",
    authors: "Wu, Polyakovskiy, Wagner and Neumann",
    headline: [
      _The hybrid evolutionary algorithm, IBEA_ (Wu et al. 2018). Its published results depend on a mutation that leaves a quarter of the children unchanged, which only its code shows.
    ],
    about: [
      give each tour its exact front of weight against _reward_, the usual objective, by dynamic programming. Their indicator-based evolutionary algorithm (IBEA)
      evolves tours, and values each by what its front adds to the others', in area (LHV) or in
      points (LSC). They compare ways to select parents: in proportion to that value (FPS), by rank
      (HAR, IQ and EXP), by tournament (TS), from the best half (BST), or from the best and worst quarters (EXT). The score of a selection is how significantly it beats a
      uniform choice. They also compare the best rewards with those of the memetic algorithm MA2B #ref-to("ma2b").
      Each setting runs 30 times for 20,000 generations, and we use the nine instances of their Table 1. The authors publish their code and their results.
    ],
    discoveries: study => [
      *A quarter of the children are not mutated.* The paper mutates every child, by one of two operators. The code draws the two positions of a mutation independently, and one of the operators, a reversal, does nothing
      unless the first position is the lower. This helps the search. In a separate check with uniform selection under LSC, on the uncorrelated instance of eil76, the reward was 5,168 ± 71 when every child was mutated, and
      5,353 ± 65 with the code's mutation. The authors' files have 5,328 ± 90 (mean ± standard deviation).

      *The indicators are not computed as printed.* The paper values a tour by removing its points from the population's front. The code rebuilds that front from the other tours, so that a duplicate
      is worth nothing, and it removes the oldest of equally valued tours. The printed formula for the hypervolume has a wrong index; the result files have the area under the staircase of positive rewards.

      *The rival's program takes shortcuts.* The program of MA2B starts from tours with very few kicks, lets a child inherit its packing, and stops a child's local search after ten moves.
      Without these details, we had a stronger rival than the one that the paper beat. The paper gives MA2B the time that the IBEA took. Our IBEA is much faster than theirs, so the committed runs give MA2B fixed, longer times.

      *The score of a selection needs a sign.* As described, it is a mean of $-log p$, so a selection that is significantly worse than a uniform choice would look good. We add the sign, on both sides.
      The score also grows with the number of runs, so we compute the authors' scores as if from as many runs as ours.
      We looked at the committed runs after 9, 15 and 19 repeats, and the claim on HAR is close, so its verdict is provisional.

      *The first tours.* The paper's Figure 1 argues that Inver-over #ref-to("inverover") gives more varied tours than other generators. Its counts of distinct tours are not of one kind. The 100 tours of Inver-over were reversed afterwards, whereas the two dozen optimal tours of the other generators
      appear to include both directions, since we find only twelve optimal round trips of eil76. Our version of that figure counts each direction as a tour.
      We get optimal tours from integer programming in place of Concorde.
    ],
  ),
)

// What the supplement says of the studies that repeat no paper.
#let others = (
  comparison: [
    This study is no part of the replication. It gives each algorithm the same limit, and measures gaps from the best known values. Published solvers appear in our own
    versions. Where those do not agree with their published means, or are unverified as MATLS is, their order is no verdict on the originals.
  ],
)

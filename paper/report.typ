
// The article's text. It must be true of any results, so whatever depends on them comes from results.typ.
#set document(title: title)
#let rule = data.rule
#let earlier = studies.filter(study => study.exhibits.claims.runs.contains("earlier version"))
#let earlier-in-words = [Most of our runs for #listed(earlier.map(study => ref-to(study.name))) were made by earlier code, on time limits. They lack some of the details described below, so their verdicts are provisional.]

#masthead(title)

#block(fill: luma(96%), inset: 0.9em, width: 100%)[
  *Abstract.* In the Travelling Thief Problem, one must choose a tour and the load of a knapsack together. We implemented anew the algorithms of five papers on it, and
  their rivals, with a workflow that repeats their experiments. For each paper, we had to depart from its text or fill a gap in it.
  #if studies.len() < papers.len() [This document has the results for #number(studies.len()) of the five.]
  #if data.preset != "standard" [*This document is built from the preset #emph(data.preset), and not from our committed results, which are in `paper/report.pdf`.*]
  #if earlier != () [*#earlier-in-words*]
  #if claims != () [
    We judge #claims.len() claims. On the authors' own data, #tally(claims, theirs). On our runs, #tally(claims, ours).
    #if means(studies, "cells") > 0 [Our means agree with #means(studies, "agree") of #means(studies, "cells") published ones, though those same means guided our reading of the papers.]
  ]
  #list(..studies.map(study => {
    let own = claims-of(study)
    let (confirmed, contradicted) = ("reproduced", "different").map(word => number(with(own, ours, word).len()))
    [#papers.at(study.name).headline Of its #own.len() claims, our runs reproduce #confirmed and contradict #contradicted.]
  }))
]

#text(size: 9.5pt)[*Language models wrote the code and this text. The authors of the five papers have not been asked for comment.*]

#set heading(numbering: "1")

= Introduction

In the Travelling Thief Problem (TTP) #ref-to("bonyadi"), a thief visits each city once, returns
home, and fills a knapsack of capacity $C$ on the way. The load slows the thief down from the speed $v_max$ to $v_min$, and the
knapsack is rented at the _renting ratio_ $R$. If the leg after the $i$-th city has the length $d_i$ and the
load $W_i$, a trip with the profit $P$ has the objective

$ P - R sum_i d_i / (v_max - nu W_i), quad "where" quad nu = (v_max - v_min) / C. $

So the tour decides what is worth packing, and the packing decides which tour is good. The problem is a standard model of
such interdependence, and new heuristics for it are judged largely against the published means of older ones. It therefore matters whether those means can be obtained again.

We replicate five papers that cover the problem's main variants: packing for a fixed tour #ref-to("greedy"), uncertain weights #ref-to("scenarios"), the
original problem #ref-to("rws"), and two versions with two objectives #ref-to("wsm") #ref-to("ibea"). We ask of each whether its claims follow from its own data,
whether they hold in an independent implementation, and what one must know, beyond the text, to obtain its numbers.

All five use one benchmark #ref-to("benchmark"). An instance has the cities of a _base_ from TSPLIB #ref-to("tsplib"), whose name ends in their number, as in eil51.
It has 1 to 10 items per city, and a capacity class from 1 to 10. The profits and weights of its items are bounded strongly correlated (bsc), uncorrelated with similar weights (usw) or
uncorrelated (unc). The supplement, `supplement.pdf`, has our version of the papers' tables and figures, and the evidence for each verdict.

= Method

*Implementation.* We wrote the algorithms anew, in Python with kernels that Numba compiles, and Snakemake runs the experiments. Where we found the authors' code and it differs from their text, we follow the code, since the published numbers came from it.
Our copies of the papers are preprints, as text without the figures, so a final version may have corrected what we point out. We did not read the papers
that introduced the rival algorithms. Those follow their code, or what the five papers say of them. One rival, MATLS, follows a description that we could not verify.
One evaluator, apart from the solvers, computes every objective. Whatever is marked _published_ is the papers' own.
No solver uses it, except for the authors' tuned parameters and stored tours.

*Budgets.* Equal time would be no fair test. Our versions are faster than their authors' programs by very different factors, so ten minutes would favour one side of a comparison.
We therefore built the authors' programs, timed them for up to 80 s on 13 or 14 instances each, and extrapolated to the restarts, tours or generations of ten minutes on our machine. A fitted rule extends those counts to other instances.
It is mostly within a factor of 2.5 of the measurements, and at worst 6.6.
Where a caption says so, a run's budget is a share of that count, which is the same for both sides of a claim. CS2SA\* then runs until it stops, and MATLS keeps a time limit. The papers on greedy packing and on the IBEA state their own budgets in iterations. Otherwise, the budget is time.
Each caption gives the budget of its runs, beside the paper's.

#let of-all(key) = data.studies.map(study => study.at(key)).flatten().dedup()
Each run has one core, and its time is measured #of-all("clocks").map(clock => (cpu: "as CPU time", wall: "by the wall clock").at(clock)).join(" or, in some studies, ").
The runs record their processor as #of-all("processors").map(name => [“#name”]).join(", ", last: " or ").
The committed runs come from shared virtual machines with two cores and 24 GB, under Linux and Python 3.11.
A search counts its steps, and the clock decides only when it stops. So with the same software versions, a run's seed and
steps give the same tours and packings on another machine, unless the run called another program or a user's function.

*Agreement.* A verdict should be about a claim, and not about our code or our budget, so we first compare our means with the published ones. A _cell_ is one algorithm on one instance.
It _agrees_ if our mean is within #rule.percent of the published mean, or within #rule.errors standard errors of the difference. The band of #rule.percent can hide small but real
misses, so we also count the cells that are #strictly, or tied. An algorithm agrees well enough for a claim if #rule.share of its cells there agree, and its mean gap is
smaller than the difference that the claim is about.

*Verdicts.* We put each paper's main claims into our own words, and turn each into a check. We read “most” as more than half and “almost all” as four in five, and “similar” needs a test of equivalence.
Two means that differ by at most #rule.tie are tied, in the authors' data as in ours. We apply each check twice.

- _On the authors' data,_ which are their tables and result files, a claim _holds_ or _does not hold_. It _cannot be checked_ if it rests on a figure alone.
- _On our runs,_ we apply the check to at least #rule.resamples bootstrap resamples. A claim is _reproduced_ if it holds in
  #rule.nearly_all of them, unless our algorithms miss their published means in its favour. It is
  _different_ if it fails in as many, and its algorithms agree with their published means. It is _not testable at this budget_ if we
  lack a necessary part of the paper's experiment, such as its instances or #rule.fewest_runs runs a cell.
  Otherwise it is _inconclusive_.
- _On either side,_ a claim about most cases has _no evidence either way_ if its wins and losses differ by less than one standard deviation of a coin's, as 37 and 35 do. A claim that turns on a difference too small to matter is a _tie_, which is a result and not a lack of one.

A claim that states a count, such as “significantly better on 7 of 10 instances”, would often be missed by an exact repeat of the authors' own experiment. We therefore judge a count by the spread of repeats: ours may be lower by as much as two repeats differ, which the resamples estimate. If that is half of the count or more, a count that passes is inconclusive.
A claim about hundreds of instances may be tested on at least #rule.fewest_instances that are drawn at random, if the published data give the same answer on those as on all, and a count on them passes an exact binomial test.
Where no practical budget can decide a claim, the supplement says why, and the authors' data must speak. We make no forecast of what further runs would show.

*Limits of the method.* Agreement is measured on the same published means against which we chose the bugs to repeat, a mutation rate, the budgets and the treatment of overflow. It shows that our readings can explain
those means, and is no independent test of them. Where some published means had no part in a choice, we report our agreement with those too. The rules were not fixed in advance either. We set those for ties, bare majorities, counts, samples and the IBEA's claim about every setting after we had seen results of our own,
and we revised the budgets several times. Rules and budgets were then fixed before any run on a counted budget. Resampling few runs understates their spread, so a verdict is less sure than #rule.nearly_all suggests, and few runs make the test of agreement lenient. We chose the claims, and we do not correct for judging many.

#if claims != () [
  = Results across the papers

  #let hours = studies.map(study => study.hours).sum()
  @scorecard counts the verdicts, @gaps shows the gap in each cell, and @agreement sums those up by algorithm. #agreement-in-words(studies)
  The studies have #listed(studies.map(study => [#study.runs runs for #ref-to(study.name)])). These took #if hours < 1 [under one core-hour] else [#calc.round(hours, digits: 1) core-hours], without tuning and the making of tours.

  #figure(scorecard(), caption: [The number of each paper's claims with each verdict.]) <scorecard>

  #figure(picture(data.picture, 9cm), kind: image, placement: auto, caption: [
    Our means against the published ones. Each mark is one cell; the IBEA has a cell for each of two measures. The grey band is ±#rule.percent, and the scale is logarithmic beyond it.
    A cell outside the band agrees if it is within #rule.errors standard errors.
  ]) <gaps>

  #figure(agreement-table(), caption: [
    The cells that agree with the published means, by both tests, and the mean of our gaps to them. An algorithm with under #rule.share of its cells agreeing is no stand-in for the original, and MATLS is unverified. The supplement has each algorithm of a family by itself.
  ]) <agreement>

  #if claims.any(against) [
    #block(sticky: true)[We find evidence against #count(claims.filter(against).len(), "claim"), as we read the papers.]
    #list(..claims.filter(against).map(objection))
  ] else [We find evidence against none of the claims.]

  A claim that is inconclusive, or that we cannot test, does not count against its paper.
  The discoveries in the sections below rest on the papers, on their authors' code and files, and on separate checks that we describe.
  A passage with a bar at its side is computed from the study's results, and a table that it names is the original paper's.
]

#for study in studies {
  let (paper, own) = (papers.at(study.name), claims-of(study))
  let (verdicts, main) = ("verdicts", "figure").map(kind => label(kind + "-" + study.name))
  place.flush()
  [
    = #paper.title

    #paper.authors #ref-to(study.name) #paper.about

    #ref(verdicts) has our verdicts, and #ref(main) shows the main comparison. #agreement-in-words((study,))
    #in-supplement(study) of the supplement has the evidence.

    #figure(verdicts-table(study), caption: [The claims of #ref-to(study.name). #note(study.exhibits.claims.runs)]) #verdicts

    #show-exhibit(study.exhibits.at(study.main_figure), source: ref-to(study.name), tallest: 14cm, placement: auto) #main

    #heading(level: 2, numbering: none)[What it takes to obtain the published numbers]
    #(paper.discoveries)(study)
  ]
}
#place.flush()

= Our own solvers

The library adds two solvers, which are no part of the replication. The heuristic _tandem_ prices each change to the tour together with the re-packing that it allows, breeds small tours by edge assembly, and anneals large ones.
The _exact solver_ ends with the dynamic programme of #ref-to("exact"), but first removes nearly all of its states by bounds.
#for study in data.studies.filter(study => study.name == "comparison") [
  #let (titles, best, ..others) = study.exhibits.overview.rows
  #if others != () and best.first() == "tandem" [
    In our comparison of #number(others.len() + 1) solvers at equal budgets, tandem has the best mean rank, #best.at(titles.position(title => title == "mean rank")).
    We tuned tandem, and did not tune its rivals, which are our own versions and miss some of their published means.
  ]
]
The repository's `docs/benchmarks.md` measures tandem against CoCo #ref-to("coco") and the highest published values #ref-to("chebil"), and the exact solver on the small instances of #ref-to("exact").
#let extras = data.studies.filter(study => study.name in others)
#if extras != () [The supplement has further comparisons of solvers, in #listed(extras.map(in-supplement)).]

= Conclusions

#if claims != () [
  #let held = with(claims, theirs, "holds")
  #let rest = claims.filter(claim => claim not in held)
  Of the #claims.len() claims, #held.len() hold on their authors' own data.
  #if held != () [Of those, on our runs, #tally(held, ours).]
  #if rest != () [Of the rest, on our runs, #tally(rest, ours).]
]

The main obstacle was to get from a paper to its numbers. In each of the five, we had to depart from the printed algorithm or fill a gap in it. The details were small: the last leg of a distance, the order of two random positions,
one dropped item, an integer division, an array sorted in place. Some are bugs that improve the results, so a correct implementation of the text is not the algorithm that was measured. Where there was code, we could find such details. Where there was none, we could only infer them from the tables.

We draw four suggestions for studies of the TTP.

+ *Publish the code and the result files.* The files of #ref-to("wsm") and #ref-to("ibea") let us check far more than any table of means could.
+ *Publish the starting tours.* Many results depend on which short tour a method starts from, and in which direction it runs. Repeated runs from one stored tour understate the variance.
+ *Report work as well as time.* A count of restarts or generations lets others repeat an experiment in another language and on another machine.
+ *Say how large a lead is.* A count of wins treats a lead of 0.001% like one of 10%. The gap to an optimum is better still, and can be computed for a fixed tour or a small instance.

*Code and data.* The repository of ttpkit has all of the code, the published figures with their sources, and a row for each of our committed runs in `results/standard`. Its folder `docs/studies` lists every departure from the papers.
The command `make redraw` builds the committed article and supplement from those rows, and `make verify` replays a random sample of them. The workflow's preset `paper` has the papers' full experiments.

#references

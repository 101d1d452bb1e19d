
// The article's text. It must be true of any results, so whatever depends on them comes from `data`.
#let title = "Five papers on the Travelling Thief Problem"
#set document(title: "[Re] " + title, author: "The ttpkit developers", date: none)

#let studies = data.studies.filter(study => study.name in papers)
#let comparison = data.studies.find(study => study.name == "comparison")
#let named(study) = [#papers.at(study.name).short~#ref-to(study.name)]
#let claims = studies.map(study => study.claims.map(claim => (..claim, paper: study))).flatten()
#let theirs(word) = claims.filter(claim => claim.at("on their data") == word)
#let ours(word) = claims.filter(claim => claim.verdict == word)
#let count(n, one, many) = [#if n == 0 [no] else [#n] #if n <= 1 { one } else { many }]
#let untested = ours("not testable at this budget")
#let bench = data.benchmarks

#text(size: 18pt, weight: "bold")[\[Re\] #title]

The ttpkit developers #h(1fr) #note[ttpkit #data.version, under the MIT licence. From the results of its #emph(data.preset) preset]

#block(fill: luma(96%), inset: 0.8em, width: 100%)[
  *Abstract.* We implemented anew the algorithms of five papers on the Travelling Thief Problem, and
  their rivals, with a workflow that repeats their experiments. Their claims are judged on the
  authors' own tables and result files, and on our runs, which are mostly shorter than theirs.
  #if claims != () [#data.outcome]
  Every run here can be replayed to the byte, unless it used another program.
  #if bench != none [
    We also describe two solvers of our own. The heuristic one is above the highest value that we know
    of on #bench.highest.above of #bench.highest.instances widely used instances. The exact one
    proves the optimum of #bench.exact.proved small instances, of which #bench.exact.published were
    known.
  ]
]

#if claims != () [
  #set text(size: 9.2pt)
  #heading(outlined: false)[The outcome]

  #let (names, ..rows) = data.scorecard.rows
  #ruled(
    columns: (auto, ..(1fr,) * (names.len() - 1)),
    align: (x, _) => if x == 0 { left } else { center },
    stroke: (x, y) => (bottom: if y == 1 { 0.6pt } else if y > 1 { 0.2pt + luma(80%) }, left: if x in (1, 4) { 0.2pt + luma(60%) }),
    [], table.cell(colspan: 3)[*Claims, on the authors' data*], table.cell(colspan: names.len() - 4)[*Claims, on our runs*],
    ..names.map(name => name.replace(" at this budget", "")),
    ..rows.map(((name, ..counts)) => (named((name: name)), ..counts.map(n => if n == "0" [·] else [#n]))).flatten(),
  )

  *What held.* #theirs("holds").len() of the #claims.len() claims follow from their authors' data, and our own runs
  reproduce #count(ours("reproduced").len(), "claim", "claims"). This is a main claim of each paper:
  #for study in studies [
    #let paper = papers.at(study.name)
    #let main = study.claims.find(claim => claim.claim.starts-with(paper.main))
    - #named(study) #paper.subject. _#main.gist._ On its data: #verdict(main.at("on their data")).
      On our runs: #verdict(main.verdict).
  ]

  *What did not.*
  #let failed = claims.filter(claim => claim.at("on their data") == "does not hold" or claim.verdict == "different")
  #if failed == () [No claim failed.] else [
    We find evidence against #count(failed.len(), "claim", "claims"), as we read them; each paper's section has the caveats.
    #for claim in failed [
      - #named(claim.paper): _#claim.gist._
        #if claim.at("on their data") == "does not hold" [Its data: #claim.at("their data").] else [On its data, this #claim.at("on their data").]
        #if claim.verdict == "different" [Our runs: #claim.measured.]
        #if claim.verdict == "reproduced" [Our own runs do bear it out.]
    ]
  ]

  *What we could not tell.* The authors' data do not settle #count(theirs("cannot be checked").len(), "claim", "claims"),
  as each rests on a figure, and our copies have none. Our runs leave
  #count(ours("inconclusive").len(), "claim", "claims") inconclusive#if untested != () [, and are too few, too short or too far from the published means to test #untested.len()].
  None of that counts against a paper.

  *What the papers do not say.* These are the first findings of each section.
  #for study in studies.filter(study => study.findings != ()) [
    - #named(study): #study.findings.slice(0, calc.min(2, study.findings.len())).map(found => found.first()).join(" ")
  ]
  #pagebreak(weak: true)
]

#set heading(numbering: "1")

= The problem

In the Travelling Thief Problem (TTP) #ref-to("bonyadi"), a thief visits each city once, returns
home, and fills a knapsack of capacity $C$ on the way. The load slows the thief down, and the
knapsack is rented at the rate $R$. If the leg after the $i$-th city has the length $d_i$ and the
load $W_i$, a trip with the profit $P$ is worth

$ P - R sum_i d_i / (v_max - nu W_i), quad "where" quad nu = (v_max - v_min) / C. $

So the tour decides what is worth packing, and the packing decides which tour is good. All five
papers use one benchmark #ref-to("benchmark"), on the cities of TSPLIB #ref-to("tsplib"). We name an
instance by its _base_ (the cities), its items per city, their kind, and its capacity class. The
kinds are bounded strongly correlated (bsc), uncorrelated with similar weights (usw) and
uncorrelated (unc). A base's name ends in its number of cities. Many studies, #ref-to("rws") among them, compare solvers on the same
twenty bases, each in three _categories_ of items and capacity.

= Method

*Implementation.* We wrote the algorithms anew, in Python with compiled kernels, from the five papers
and, where we found it, with the authors' code as a guide to what the text leaves open. Our copies of the papers are
preprints, as text without the figures; a final version may have mended what we point out. We did not read the papers
that introduced the rivals, which follow their code or what the five say of them. For MATLS we had neither code nor paper. Each section
names our main departures, and the repository's `docs/studies` has them all. One evaluator, apart
from the solvers, computes every reported value. Whatever is marked _published_ is the papers' own,
and feeds no solver, beyond their tuned parameters. We have not asked the authors for comment.

*Budgets and machines.* Budgets were fixed beforehand, from the work that the authors' programs do in
their time, or as near to that as we could afford. All algorithms of one comparison get the same.
Each run has one core, and is charged its CPU time. Seconds on different machines and in different
languages are not the same work, which is one reason why we calibrate. The committed runs are from shared virtual
machines with two cores and 24 GB, under Linux and Python 3.11; each names its libraries' versions. The hours are those of runs with a time limit, which the greedy methods and the IBEA do not have. The table leaves out tuning#if comparison != none [, and counts a run for each study that uses it: the comparison shares those of RWS].

#ruled(
  columns: (auto, auto, auto, auto, 1fr),
  align: (left, right, right, left, left),
  header("study", "runs", "timed hours", "processor", "budget of one setting on one instance"),
  ..data.studies.map(study => (
    papers.at(study.name, default: (short: upper(study.name.first()) + study.name.slice(1))).short, study.runs, study.hours, study.processors, study.budget,
  )).flatten(),
)

*Replays.* A search counts its steps, and the clock decides only when it stops. So a run's seed and
steps give the same tours and packings on another machine. Both are stored with each run, and
`make verify` replays a random sample of the committed ones. The results in this text are computed
from the committed CSV files, and `make redraw` makes it again.

*The rule for verdicts.* A verdict should be about a claim, and not about our code or our budget.

+ _Calibration._ A _cell_ is one algorithm on one instance. It is calibrated if our mean is within
  #data.rule.errors standard errors, or #data.rule.percent, of the published one, on either side. An
  algorithm is calibrated for a claim if #data.rule.share of its cells there are, and its mean gap is
  smaller than the difference that the claim is about.
+ _On the authors' data,_ a claim _holds_, _does not hold_, or _cannot be checked_. That needs no run.
  We read "most" as more than half, and "almost all" as four in five. A method that ties for best is best.
  To beat several rivals on most instances is to beat each on most. "Similar" needs a test of
  equivalence, with a margin of #data.rule.percent.
+ _On our runs,_ it is checked on #data.rule.resamples resamples. It is _reproduced_ if it holds in
  #data.rule.nearly_all of them, unless our algorithms are too far off in its favour. It is
  _different_ if it fails in as many, and its algorithms are calibrated. It is _not testable_ if we
  lack the paper's instances or generations, or #data.rule.fewest_runs runs a cell, or if only calibration
  stands in the way of a verdict and our runs were shorter. Otherwise it is _inconclusive_.
+ _Two exceptions._ What #ref-to("wsm") and #ref-to("ibea") say of many instances may be tested on a sample that has every kind of
  item, if the published figures give the same answer on it as on all. And the counts of significant results in #ref-to("greedy")
  depend on how its tours vary, so on our own tours a miss is inconclusive, and not different.

*Limits of the rule.* Resampling few runs understates their spread, so a verdict is less sure than
#data.rule.nearly_all suggests, and with few runs the calibration of a cell is lenient. A claim that
states a count is met about half of the time by an exact repeat, and tends to be inconclusive. We chose
the claims and put them into words, so each names its section in the paper. We do not correct for
judging many claims.

#if studies != () [
  Below, the numbers of sections, equations, tables and figures are those of the paper at hand. Our table of that number
  regenerates the paper's, and our figure follows its caption and description.
]

#for study in studies {
  let paper = papers.at(study.name)
  [
    = #paper.title

    #authors.at(study.name) #ref-to(study.name) #paper.about
    *Their protocol* is #(paper.protocol)(study.protocol)
    *Ours* is #study.budget

    #block(sticky: true)[*Claims.* #study.outcome]
    #claims-table(study)
    #if "caveat" in paper [*In fairness.* #paper.caveat]

    *Our departures.* #paper.departures

    #if "calibration" in study.exhibits [
      #let table = study.exhibits.calibration
      #block(breakable: false)[
        *Calibration.* #table.words
        #if table.rows.len() < 8 [Gaps are in percent. #tabular(table)] else [The appendix has each algorithm's counts.]
      ]
    ]

    #if study.findings != () [
      #block(sticky: true)[*What the paper does not say.*]
      #for (finding, evidence) in study.findings [- #finding #evidence]
    ]

    #for name in paper.shown.filter(name => name in study.exhibits) { show-exhibit(study.exhibits.at(name)) }
  ]
}

= Our own solvers

*tandem.* A fixed tour is packed almost optimally by a threshold on profit per weight, so the contest
is in the tour, and the best tour is not the shortest: it leaves rich regions for the end. A solver
that judges a change to the tour with the packing fixed cannot see that. tandem prices each change
together with its re-packing. It breeds a population of tours by edge assembly, and anneals the best
by iterated local search. `docs/tandem.md` derives the price of a move.

#if bench != none [
  In one run of #bench.highest.seconds s on each of the #bench.highest.instances instances of the three categories,
  tandem is above the highest value that we know of on #bench.highest.above, level on
  #bench.highest.level and below on #bench.highest.below. Those values are second-hand, mostly from
  #ref-to("chebil"), and come from longer runs on other machines. Run in turn with CoCo #ref-to("coco") on
  one machine, and given a tenth of its time, tandem is ahead on #bench.coco.ahead of
  #bench.coco.instances instances and behind on #if bench.coco.behind == "0" [none] else [#bench.coco.behind]. Its median lead is
  #bench.coco.median, from one run each. It is not steady: on #bench.speed.instances instances that it was not tuned on,
  the best of #bench.speed.seeds seeds of #bench.speed.seconds s is #bench.speed.spread above the worst
  (mean ± standard error). We tuned tandem, and did not tune its rivals. These runs are
  benchmarks, which `docs/benchmarks.md` describes, and no part of the preset.
]

#if data.standing != none { show-exhibit(data.standing) }
#if comparison != none [
  The comparison runs our versions of the solvers at equal budgets. Where they miss their published
  means, as the section on RWS tells, their order is no verdict on the originals.
  #comparison.exhibits.overview.words
  The _reference_ of an instance is one published value, which need not be the highest known. A negative
  gap means a better result. The table counts means, where the text above counts single runs.
  #show-exhibit(comparison.exhibits.overview)
]

*The exact solver* searches tours and packings together. It ends with the dynamic programme of
#ref-to("exact"), but first removes nearly all of its states, by bounds from walks that may repeat a
city and from loads on a grid.
#if bench != none [
  Of the #bench.exact.instances small instances of #ref-to("exact"), it proves #bench.exact.proved, in
  at most #bench.exact.longest s each. It agrees with #bench.exact.agree of the #bench.exact.published
  published optima; the other instances were open. On the #bench.exact.slow that took the published
  programme over #bench.exact.slow_seconds s, it is #bench.exact.ratio times as fast in the geometric
  mean. Those times are from other hardware.
]

= Conclusions

#if claims != () [
  #if theirs("holds").len() > 0.75 * claims.len() [These papers mostly say what their data show:] else [On the papers' own data,]
  #theirs("holds").len() of #claims.len() claims hold#if theirs("does not hold") != () [, and
  #theirs("does not hold").len() do not, as we read them].
  #let agreed = ours("reproduced").filter(claim => claim.at("on their data") == "holds").len()
  #let overturned = ours("different").filter(claim => claim.at("on their data") == "holds").len()
  Of those that hold there, our runs confirm #agreed and overturn #if overturned == 0 [none] else [#overturned].
  #let restored = ours("reproduced").filter(claim => claim.at("on their data") == "does not hold").len()
  #if restored > 0 [They also bear out #count(restored, "claim", "claims") that the authors' own data do not.]
  #let unchecked = ours("reproduced").filter(claim => claim.at("on their data") == "cannot be checked").len()
  #if unchecked > 0 [They support #count(unchecked, "claim", "claims") that those data cannot settle.]
  #let against = ours("different").len() - overturned
  #if against > 0 [They speak against #count(against, "claim", "claims") that those data do not support either.]
  The others need more runs, longer ones, or versions of the
  algorithms nearer to their authors'.

  #let morals = studies.map(study => papers.at(study.name).at("moral", default: none)).filter(one => one != none)
  #if morals != () [A reader of the papers should know this of their own data. #morals.join(" ")]
]

The greater obstacle was to get from a paper to its numbers. In every one of the five, we had to
depart from the printed algorithm or fill a gap in it, and the published means were often our only
guide. Many results also depend on which short tour a method starts from, and in which direction it
runs. The authors of #ref-to("wsm") and #ref-to("ibea") publish their code and results, which let us check far more.
We suggest that all studies of the TTP do so, with their single runs and their starting
tours, and that they give the gap to an optimum where one can be had: for a fixed tour, or on small
instances.

*Code and data.* This article is `paper/report.pdf` in the repository of ttpkit, which has all of the code,
a row for every run in `results/standard`, and the published figures with their sources.

#heading(numbering: none)[References]
#references

#let in-text(study, name) = if study.name in papers {
  name in papers.at(study.name).shown or (name == "calibration" and study.exhibits.calibration.rows.len() < 8)
} else { study.name == "comparison" and name == "overview" }

#counter(heading).update(0)
#set heading(numbering: (..numbers) => "Appendix " + numbering("A", ..numbers) + ":")
#set page(margin: (x: 1.5cm, y: 1.8cm))
#for study in data.studies [
  #pagebreak(weak: true)
  = #papers.at(study.name, default: study).title

  These are the tables and figures that are not in the text.
  #if study.name in papers [
    The column tandem†, if there is one, is our own solver, and enters none of the statistics.
    The study's folder also has each cell of the calibration.
  ]

  #for (name, exhibit) in study.exhibits { if not in-text(study, name) { show-exhibit(exhibit) } }
]

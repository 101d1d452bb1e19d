
// The article's text. It must be true of any results, so whatever depends on them comes from `data`.
#let title = "Five papers on the Travelling Thief Problem"
#set document(title: "[Re] " + title, author: "The ttpkit developers", date: none)

#let studies = data.studies.filter(study => study.name in papers)
#let comparison = data.studies.find(study => study.name == "comparison")
#let survey = data.studies.find(study => study.name == "survey")
#let named(study) = [#study.short~#ref-to(study.name)]
#let claims = studies.map(study => study.claims.map(claim => (..claim, paper: study))).flatten()
#let theirs(word) = claims.filter(claim => claim.at("on their data") == word)
#let ours(word) = claims.filter(claim => claim.verdict == word)
#let count(n, one, many) = [#if n == 0 [no] else [#n] #if n <= 1 { one } else { many }]
#let untested = ours("not testable at this budget")
#let bench = data.benchmarks

#text(size: 18pt, weight: "bold")[\[Re\] #title]

The ttpkit developers #h(1fr) #note[ttpkit #data.version, under the MIT licence. From the results of its #emph(data.preset) preset]

#block(fill: luma(96%), inset: 0.8em, width: 100%)[
  *Abstract.* In the Travelling Thief Problem, one must choose a tour and a knapsack's load together. We implemented anew the algorithms of five papers on it, and
  their rivals, with a workflow that repeats their experiments. We check their claims on the
  authors' own tables and result files, and on our runs, which are mostly fewer and shorter than theirs.
  #if claims != () [#data.outcome]
  Every run here can be replayed to the byte with the same software versions, unless it is of a user's own function or used another program.
]

*Language models wrote the code and this text. The authors of the five papers have not been asked for comment.*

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
uncorrelated (unc). A base's name ends in its number of cities.

#if claims != () [
  = The outcome

  #show-exhibit((image: data.picture, caption: [
    Our means against the published ones. Each mark is one of the means behind the verdicts: one algorithm on one instance, and for the IBEA,
    one of two measures. Where an instance has longer runs, its short ones are left out. A mean agrees if it is within
    #data.rule.percent (the grey band) or #data.rule.errors standard errors. The scale is logarithmic beyond 1%.
    Each paper's section explains its algorithms, and the table of budgets says how much of its protocol we ran.
  ]))

  #let (names, ..rows) = data.scorecard.rows
  #captioned("Table", [The number of each paper's claims with each verdict.], breakable: false, ruled(
    columns: (auto, ..(1fr,) * (names.len() - 1)),
    align: (x, _) => if x == 0 { left } else { center },
    stroke: (x, y) => (bottom: if y == 1 { 0.6pt } else if y > 1 { 0.2pt + luma(80%) }, left: if x in (1, 4) { 0.2pt + luma(60%) }),
    [], table.cell(colspan: 3)[*On the authors' data*], table.cell(colspan: names.len() - 4)[*On our runs*],
    ..names.map(name => name.replace(" at this budget", "")),
    ..rows.map(((name, ..counts)) => (named(studies.find(one => one.name == name)), ..counts.map(n => if n == "0" [·] else [#n]))).flatten(),
  ))

  *What held.* Of the #claims.len() claims, #theirs("holds").len() follow from their authors' data, and our own runs
  reproduce #ours("reproduced").len(). Here is a main claim of each paper.
  #for study in studies [
    #let paper = papers.at(study.name)
    #let main = study.claims.find(claim => claim.claim.starts-with(paper.main))
    - #named(study) #paper.subject. The claim is: _#main.gist._ On the authors' data, this #verdict(main.at("on their data")).
      On our runs, it is #verdict(main.verdict).
      #if main.bases != "" [That verdict covers only the instances on the cities of #main.bases, from which we drew a sample.]
  ]

  *What did not.*
  #let failed = claims.filter(claim => claim.at("on their data") == "does not hold" or claim.verdict == "different")
  #if failed == () [No claim failed.] else [
    We find evidence against #count(failed.len(), "claim", "claims"), as we read them. Each paper's section says what can be said in its favour.
    #let lowered(words) = if words.match(regex("^\\p{Lu}\\p{Ll}")) == none { words } else { lower(words.first()) + words.slice(1) }
    #for claim in failed [
      - #named(claim.paper): _#claim.gist._
        #if claim.at("on their data") == "does not hold" [In the authors' data, #lowered(claim.at("their data"))] else [On the authors' data, this #claim.at("on their data").]
        #if claim.verdict == "different" [In our runs, #lowered(claim.measured)]
        #if claim.verdict == "reproduced" [Our own runs do bear it out.]
    ]
  ]

  *What we could not tell.* The authors' data do not settle #count(theirs("cannot be checked").len(), "claim", "claims"),
  because each rests on a figure, and our copies of the papers have none. Our runs leave
  #count(ours("inconclusive").len(), "claim", "claims") inconclusive#if untested != () [, and cannot test #untested.len() more].
  None of that counts against a paper.
]

= Method

*Implementation.* We wrote the algorithms anew, in Python with compiled kernels, from the five papers.
Where we found the authors' code, it was our guide to what the text leaves open. Our copies of the papers are
preprints, as text without the figures, so a final version may have corrected what we point out. We did not read the papers
that introduced the rivals. Those follow their code, or what the five papers say of them, but for MATLS, which follows an unverified description. Each section
names our main departures, and the repository's `docs/studies` has them all. One evaluator, apart
from the solvers, computes every reported value. Whatever is marked _published_ is the papers' own.
No solver uses it, except for their tuned parameters and stored tours.

*Budgets.* We chose the budgets from the work that the authors' programs do in their time, or as near to that as we could afford.
We revised them several times, after seeing earlier results, and mostly where our means were far from the published ones.
We did not choose them to make a claim hold or fail. All algorithms of one comparison get the same budget.
Each run has one core, and is charged #data.clocks. Seconds on different machines and in different
languages are not the same work, which is one reason why we check our means against the published ones.
The runs record their processor as #data.studies.map(study => study.processors).flatten().dedup().map(name => [“#name”]).join(", ", last: " or ").
The committed ones come from shared virtual machines with two cores and 24 GB, under Linux and Python 3.11.

#captioned("Table", [
  Our budget for one setting on one instance, beside the paper's. The share multiplies those of the runs, their limit and the instances.
  The hours leave out tuning, tour generators and our own solver#if comparison != none [, but for the comparison, which shares its runs with the RWS study].
], ruled(
  columns: (auto, 1fr, 1.25fr, 1fr, auto),
  align: (left, left, left, left, right),
  header("study", "runs", "ours", "the paper's", "share"),
  ..data.studies.map(study => (
    table.cell(rowspan: calc.max(1, study.budgets.len()), breakable: false)[#study.short \ #note[#study.runs runs, #study.hours hours]],
    ..study.budgets,
  )).flatten(),
))

*Replays.* A search counts its steps, and the clock decides only when it stops. So with the same software versions, a run's seed and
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
  "Similar" needs a test of equivalence, with a margin of #data.rule.percent. Where a claim has two readings, we judge the kinder, and give both counts.
+ _On our runs,_ we check it on #data.rule.resamples bootstrap resamples, or on #data.rule.more_resamples if the outcome is close. It is _reproduced_ if it holds in
  #data.rule.nearly_all of them, unless our algorithms are too far off in its favour. It is
  _different_ if it fails in as many, and its algorithms are calibrated. It is _not testable_ if we
  lack the paper's instances or generations, or #data.rule.fewest_runs runs a cell. It is also not testable if our runs are shorter than the paper's, and all that stands in the way is means that are too low.
  Otherwise it is _inconclusive_.
+ _Three exceptions._ What #ref-to("wsm") says of many instances may be tested on at least #data.rule.fewest_instances that are drawn at random,
  if the published figures give the same answer on those as on all, and a count on them passes an exact binomial test.
  It does not name most of its unseen instances, so that claim is tested on as many of our choice. The counts of significant results in #ref-to("greedy")
  depend on how its tours vary, so on our own tours a miss is inconclusive, and not different.
  What #ref-to("ibea") says of every setting fails only if we find it in fewer settings than in #data.rule.nearly_all of simulated repeats of
  its published means and deviations. We added this after our runs had missed that claim, when we saw that an exact repeat would too.
  After seeing results, we also added the binomial test, and chose "inconclusive" for a claim that both low and high means stand in the way of.
  Neither can make a claim reproduced or different.

*Limits of the rule.* Resampling few runs understates their spread, so a verdict is less sure than
#data.rule.nearly_all suggests, and with few runs the calibration of a cell is lenient. A claim that
states a count is met about half of the time by an exact repeat, and tends to be inconclusive. We chose
the claims and put them into words, so each names its section in the paper. We do not correct for
judging many claims. The repository's `docs/benchmarks.md` gives the likely causes where the committed runs miss the published means. In the claims, findings and captions below, a section, equation, table or figure that is named by a number is the paper's.

#for study in studies {
  let paper = papers.at(study.name)
  [
    = #paper.title

    #authors.at(study.name) #ref-to(study.name) #paper.about

    #captioned("Table", [The claims of #ref-to(study.name). #study.outcome #note(study.share)], claims-table(study))
    #if "caveat" in paper [*In fairness.* #paper.caveat]

    *Our departures.* #(paper.departures)(study)

    #if "calibration" in study.exhibits [
      #let table = study.exhibits.calibration
      *Calibration.* #table.words
      #if table.rows.len() < 8 { show-exhibit(table) } else [The appendix has each algorithm's counts.]
    ]

    #if study.findings != () [
      #block(sticky: true)[*What the paper does not say.*]
      #for (finding, evidence) in study.findings [- #finding #evidence]
    ]

    #for name in paper.shown.filter(name => name in study.exhibits) { show-exhibit(study.exhibits.at(name), source: ref-to(study.name)) }
  ]
}

= Our own solvers

This section is no part of the replication. It describes the two solvers that ttpkit adds.

*tandem.* A fixed tour is packed almost optimally by a threshold on profit per weight, so the contest
is in the tour, and the best tour is not the shortest: it leaves rich regions for the end. A solver
that judges a change to the tour with the packing fixed cannot see that. tandem prices each change
together with its re-packing. It breeds a population of tours by edge assembly, and anneals the best
by iterated local search. On large instances it first searches for a route through cells of nearby
cities, and then anneals region by region. `docs/tandem.md` derives the price of a move.

#if bench != none [
  With the best of #bench.highest.runs runs of #bench.highest.seconds s on each of the #bench.highest.instances instances of categories A, B and C of #ref-to("rws"),
  tandem is above the highest value that we know of on #bench.highest.above, level on
  #bench.highest.level and below on #if bench.highest.below == "0" [none] else [#bench.highest.below]. Those values are second-hand, mostly from
  #ref-to("chebil") and #ref-to("flns"), and come from longer runs on other machines. The result depends on the seed: the best of those runs is
  #bench.highest.spread above the worst (mean ± standard error). We also ran tandem for #bench.coco.seconds s and CoCo #ref-to("coco") for 60 s,
  in turn on one machine. tandem's mean of three runs is ahead of CoCo's single run on #bench.coco.ahead of
  #bench.coco.instances instances and behind on #if bench.coco.behind == "0" [none] else [#bench.coco.behind], and its median lead is
  #bench.coco.median. We tuned tandem, and did not tune its rivals. `docs/benchmarks.md` describes these measurements.
]

#if data.tandem_leads != none { show-exhibit(data.tandem_leads) }
#if comparison != none [
  The comparison gives each of its algorithms the same limit. Published solvers appear in our own versions. Where those miss their published
  means, as the section on RWS tells, their order is no verdict on the originals.
  #comparison.exhibits.overview.words
  A gap is measured from the best known value. The table counts means, where the text above counts best runs.
  #show-exhibit(comparison.exhibits.overview)
]

#if survey != none [
  *The survey* runs tandem briefly on each instance that it covers, and again for longer on some. We compare it with
  the highest published value that we could find. On most instances, that is the best of five runs of FLNS #ref-to("flns"), whose default limit is 600 s,
  so the table compares solutions, and not solvers at equal time. The repository's
  table of best known values takes the higher of the two, and `docs/best-known.md` credits the source of each.
  #show-exhibit(survey.exhibits.leads)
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
} else { (study.name, name) in (("comparison", "overview"), ("survey", "leads")) }

#counter(heading).update(0)
#set heading(numbering: (..numbers) => "Appendix " + numbering("A", ..numbers) + ":")
#for study in data.studies [
  = #papers.at(study.name, default: study).title

  #block(sticky: true)[
    These are the tables and figures that are not in the text.
    #if study.name in papers [The study's folder also has each cell of the calibration.]
  ]

  #for (name, exhibit) in study.exhibits { if not in-text(study, name) { show-exhibit(exhibit, source: if study.name in papers { ref-to(study.name) }) } }
]

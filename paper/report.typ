// The report's layout and prose. Every number arrives in `data`, from the results, and every
// cell arrives as a string, so nothing in it is read as markup.
#let data = json(bytes(sys.inputs.data))

#set document(title: "ttpkit: reproduction report", date: none)
#set page(paper: "a4", margin: (x: 1.6cm, y: 1.8cm), numbering: "1")
#set text(size: 10pt)
#set par(justify: true)
#show heading: set par(justify: false)
#show heading: set block(above: 1.4em, below: 0.8em)

#let tabular(exhibit) = layout(page => {
  let header = exhibit.rows.first()
  // Headers would set the width of a wide table, and so shrink its type.
  if header.len() > 11 { header = header.map(name => name.replace(" ", "\n")) }
  let cell(row, value) = if "published" in row { text(fill: luma(35%), style: "italic", value) } else { value }
  let build(size) = {
    set text(size: size)
    set par(justify: false, leading: 0.5em)
    table(
      columns: exhibit.kinds.map(kind => if kind == "prose" { 1fr } else { auto }),
      align: exhibit.kinds.map(kind => if kind == "number" { right } else { left }),
      inset: (x: 0.45em, y: if "prose" in exhibit.kinds { 0.45em } else { 0.3em }),
      stroke: (_, y) => (bottom: if y == 0 { 0.6pt } else { 0.2pt + luma(80%) }),
      table.header(..header.map(strong)),
      ..exhibit.rows.slice(1).map(row => row.map(value => cell(row, value))).flatten(),
    )
  }
  let natural = if "prose" in exhibit.kinds { page.width } else { measure(build(8.5pt)).width }
  build(8.5pt * calc.min(1, 0.995 * page.width / natural))
})

#let note(body) = text(size: 8pt, fill: luma(35%), body)

#let picture(path) = layout(page => {
  let natural = measure(image(path)).width
  align(center, image(path, width: calc.min(page.width, 0.82 * natural)))
})

#let show-exhibit(exhibit) = {
  let caption = text(size: 9pt)[#exhibit.caption #note(exhibit.at("budget", default: ""))]
  let short = "image" in exhibit or exhibit.rows.len() < 46
  block(breakable: not short, width: 100%, above: 1.5em, {
    block(sticky: true, caption)
    if "image" in exhibit { picture(exhibit.image) } else { tabular(exhibit) }
  })
}

#let papers = data.studies.filter(study => study.claims != none)
#let comparison = data.studies.find(study => study.name == "comparison")

#text(size: 19pt, weight: "bold")[Five papers on the Travelling Thief Problem, rerun]

ttpkit implements every algorithm of five papers and repeats their experiments. This report is
built from the results of the #emph(data.preset) preset. Whatever is marked _published_ is the
papers' own; everything else was measured.

Instances are named by base, items per city, kind and capacity class. The kinds are bounded strongly
correlated (bsc), uncorrelated with similar weights (usw) and uncorrelated (unc). Each study's page
under `docs/studies/` lists where we depart from its paper.

#if data.scorecard != none [
  = Scorecard

  Each claim is judged twice. The first three columns count the verdicts on the authors' own tables
  or result files. The last four count those on our runs, at the budget stated with each table.
  There a claim is _reproduced_ if it holds in nearly all resamples of the runs. It is _different_
  if it fails in nearly all, and our algorithms give their published means, so that the miss is not
  ours. It is _not testable_ if our runs lack what the paper's protocol has, and otherwise
  _inconclusive_. `docs/verdicts.md` gives the rule and its limits.

  #tabular(data.scorecard)
]
#for study in papers {
  block(breakable: false, width: 100%)[
    #heading(level: 2, outlined: false, study.title)
    #note(study.claims.budget)
    #tabular(study.claims)
  ]
}

#outline(depth: 1)

#let introductions = (
  greedy: [
    With the tour fixed, Pack scores the items and takes them best first. The paper compares seven
    scores, or rewards, and six hyper-heuristics that change the reward from pick to pick, under a
    fixed capacity and under a tail bound on uncertain weights. Each run packs a different tour.
  ],
  scenarios: [
    The thief chooses before knowing which scenario of weights is true. The EA packs one short tour
    by random flips, S5 restarts from new tours and packs greedily, and C5 adds local search. A
    scenario that overflows may be forbidden (_forbid_), left out of the average rent
    (_conditional_), or charged no rent, as the paper prints it (_literal_).
  ],
  rws: [
    RWS packs from the end of the tour, then applies 2-opt and annealing. The paper compares it with
    MATLS, S5 and CS2SA\*, in categories with more and more items and room. A budget shorter than
    the paper's costs most on the largest instances.
  ],
  wsm: [
    Without rent, the thief wants a short time and a high profit. WSM packs short tours greedily for
    random mixes of the two, and NDS-BRKGA is a genetic algorithm. A front's hypervolume is the
    share of a box that it dominates. In a map, each cell is an instance; a small sample is drawn as
    a chart instead.
  ],
  ibea: [
    Dynamic programming gives each tour its whole front of weight against reward. The IBEA evolves
    tours, and values each by what its front adds to the others', in area (LHV) or in points (LSC).
    The paper compares ways to select parents, and sets the best rewards against those of MA2B.
  ],
)

#for study in papers [
  #pagebreak()
  = #study.title
  #introductions.at(study.name)
  #for exhibit in study.exhibits { show-exhibit(exhibit) }
]

#if papers != () [
  #pagebreak()
  = What the papers do not say
  #for study in papers {
    block(breakable: false, width: 100%)[
      == #study.title
      #tabular(study.findings)
    ]
  }
]

#if data.standing != none or comparison != none [
  #pagebreak()
  = Our own solver, tandem

  Packing a fixed tour is almost solved by a threshold on profit per weight, so the contest is in
  the tour, and the best tour is not the shortest. tandem prices each change to the tour with its
  re-packing, breeds tours for the global route, and anneals the best. `docs/benchmarks.md`
  sets it against other people's programs.

  #if data.standing != none { show-exhibit(data.standing) }
  #if comparison != none [
    == #comparison.title

    A gap is measured from an instance's yardstick: its published reference value if it has one,
    and otherwise the best run here.

    #for exhibit in comparison.exhibits { show-exhibit(exhibit) }
  ]
]

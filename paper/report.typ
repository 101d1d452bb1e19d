// The report's layout and prose. Every number arrives in `data`, from the results, and every
// cell arrives as a string, so nothing in it is read as markup.
#let data = json(bytes(sys.inputs.data))

#set document(title: "ttpkit: reproduction report", date: none)
#set page(paper: "a4", margin: (x: 1.6cm, y: 1.8cm), numbering: "1")
#set text(size: 10pt)
#set par(justify: true)
#show heading: set block(above: 1.4em, below: 0.8em)

#let tabular(exhibit) = layout(page => {
  let header = exhibit.rows.first()
  let cell(row, value) = if "published" in row { text(fill: luma(35%), style: "italic", value) } else { value }
  let build(size) = {
    set text(size: size)
    set par(justify: false)
    table(
      columns: exhibit.kinds.map(kind => if kind == "prose" { 1fr } else { auto }),
      align: exhibit.kinds.map(kind => if kind == "number" { right } else { left }),
      inset: (x: 0.45em, y: 0.3em),
      stroke: (_, y) => (bottom: if y == 0 { 0.6pt } else { 0.2pt + luma(80%) }),
      table.header(..header.map(strong)),
      ..exhibit.rows.slice(1).map(row => row.map(value => cell(row, value))).flatten(),
    )
  }
  let natural = if "prose" in exhibit.kinds { page.width } else { measure(build(8.5pt)).width }
  build(8.5pt * calc.min(1, 0.995 * page.width / natural))
})

#let show-exhibit(exhibit) = {
  block(sticky: true, above: 1.3em, text(size: 9pt, exhibit.caption))
  if "image" in exhibit { align(center, image(exhibit.image, width: exhibit.width * 1%)) } else { tabular(exhibit) }
}

#text(size: 19pt, weight: "bold")[Five papers on the Travelling Thief Problem, rerun]

ttpkit implements every algorithm of five papers and repeats their experiments. This report is
built from the results of the #emph(data.preset) preset. Whatever is marked _published_ is the
papers' own; everything else was measured. Each study states its budget. A claim that needs more
runs, time or instances than that budget gives is called not testable, whichever way it points.

#if data.scorecard != none [
  = Scorecard
  #tabular(data.scorecard)
]
#for study in data.studies.filter(study => study.claims != none) [
  == #study.title
  #tabular(study.claims)
]

#let findings = (
  greedy: [
    Three readings that the text does not give are needed to reach the published values: items
    are taken highest score first, the load in the rewards is what is picked from a city onwards,
    and the distances leave out the way home. The two largest instances charge no rent, so they
    are plain knapsack problems. The paper never compares with the optimum for a tour; the table
    of gaps does.
  ],
  scenarios: [
    The published values do not depend on the confidence level. They are those of packings that
    fit in every scenario, although the model lets unlikely scenarios overflow. The table of
    treatments gives the evidence, and the one before it is the experiment that the model
    describes. As printed, the objective omits the renting ratio and charges no rent in a scenario
    that overflows.
  ],
  rws: [
    The paper's score is always positive, so its test for positive scores can only refer to an
    item's gain when carried alone. In category A its threshold admits no item, so the exponent,
    its main idea, has no effect there. Category D is not in the benchmark and was constructed.
    The paper gives its own means twice, and they differ; the last table lists where.
  ],
  wsm: [
    The count of new best solutions in the paper's abstract is higher than its own published
    results give; the scorecard has both. Its table of tuning values omits one that the tuned
    settings use. Subset selection, cubic in the paper, takes time proportional to the points
    times the subset's size.
  ],
  ibea: [
    The printed hypervolume sum is misindexed: the published values are the area under the
    staircase of positive rewards. A tour's loss must be measured against the fronts of the other
    tours, so that a duplicate is worth nothing.
  ],
  comparison: [
    Packing a fixed tour is almost solved by a threshold on profit per weight, so the contest is
    in the tour, and the best tour is not the shortest. tandem prices each change to the tour with
    its re-packing, and settles the global route on coarse copies of the instance.
  ],
)

#for study in data.studies [
  #pagebreak()
  = #study.title
  #study.budget

  *What the papers do not say.* #findings.at(study.name)

  #for exhibit in study.exhibits { show-exhibit(exhibit) }
]

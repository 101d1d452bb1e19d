
// The supplement has whatever tables and figures each study declares.
#set document(title: "Supplement to " + title)
#set page(margin: 1.8cm, numbering: (page, ..) => [S#page])
#set heading(numbering: n => [S#n])
#set figure(numbering: n => [S#n])

// The tables label the algorithms as the command line does, and here they get the papers' names.
#let as-in-papers(exhibit) = if "rows" not in exhibit { exhibit } else {
  let labels = regex("\\b(ea|s5|c5|matls|cs2sa|rws|wsm|ndsbrkga|ma2b|hh\\d|lhv|lsc|fps|har|iq|exp|ts|bst|ext|uar)\\b")
  let spelled(label) = (cs2sa: "CS2SA*", ndsbrkga: "NDS-BRKGA").at(label.text, default: upper(label.text))
  (..exhibit, rows: exhibit.rows.map(row => row.map(cell => cell.replace(labels, spelled))))
}

#masthead[Supplement to \ #title]

This supplement to `report.pdf` has every table and figure of each study, and the evidence for each verdict. The article defines the terms.
A section, equation, table or figure whose number has no S is that of the original paper.
Rows marked _published_ are the papers' own. A dagger (†) marks our own solver, tandem, which is no part of the replication and enters no verdict.
The small print of a caption gives the budget of its runs.

An instance is named by its base, its items per city, their kind and its capacity class, as in “eil51 1 unc 01”. The kinds are bounded strongly
correlated (bsc), uncorrelated with similar weights (usw) and uncorrelated (unc).
Each study's tables are also CSV files in #raw("results/" + data.preset), beside a row for every run and the comparison of every cell with its published mean.

#outline(depth: 1)

#for study in data.studies {
  let paper = papers.at(study.name, default: none)
  let source = if paper != none { ref-to(study.name) }
  pagebreak(weak: true)
  heading(if paper == none { study.title } else { paper.title })
  if paper != none [This section belongs to the paper of #paper.authors #source.] else { others.at(study.name, default: none) }
  for (name, exhibit) in study.exhibits {
    show figure.where(kind: table): set block(breakable: true)
    if name == "claims" {
      figure(evidence-table(study), kind: table, caption: [#exhibit.caption #note(exhibit.runs)])
    } else { show-exhibit(if paper == none { exhibit } else { as-in-papers(exhibit) }, source: source) }
  }
}

#context if cited() != () { references }

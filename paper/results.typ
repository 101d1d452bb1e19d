
// The tables and sentences that are made from the results. The other files state outcomes only through these.
#let studies = data.studies.filter(study => "claims" in study.exhibits)
#let named(study) = [#study.short~#ref-to(study.name)]
#let in-supplement(study) = [Section~S#(data.studies.position(one => one.name == study.name) + 1)]
#let listed(parts) = parts.join(", ", last: " and ")
#let count(n, noun) = [#n #noun#if n != 1 [s]]

#let number(n) = if n == 0 [none] else [#n]

#let records(study, name) = if name not in study.exhibits { () } else {
  let (names, ..rows) = study.exhibits.at(name).rows
  rows.map(row => names.zip(row).to-dict())
}
#let claims-of(study) = records(study, "claims").map(claim => (
  ..claim, gist: claim.claim.replace(regex(" \(Section[^)]*\)$"), ""), paper: study,
))
#let claims = studies.map(claims-of).flatten()

// The columns of the table `claims` that have the verdicts.
#let (theirs, ours) = ("on their data", "verdict")
#let with(some, side, word) = some.filter(claim => claim.at(side) == word)

// Each verdict, as it is said of one claim and of several. Any other is quoted.
#let phrases = (
  "holds": ("holds", "hold"),
  "does not hold": ("does not hold", "do not hold"),
  "reproduced": ("is reproduced", "are reproduced"),
  "different": ("comes out different", "come out different"),
  "tie": ("is a tie", "are ties"),
  "no evidence either way": ("has no evidence either way", "have no evidence either way"),
  "cannot be checked": ("cannot be checked", "cannot be checked"),
  "inconclusive": ("is inconclusive", "are inconclusive"),
  "not testable at this budget": ("is not testable at this budget", "are not testable at this budget"),
)
#let said(word, n) = if word in phrases { phrases.at(word).at(int(n > 1)) } else [#if n > 1 [are] else [is] judged “#word”]
#let verdicts(some, side) = (phrases.keys() + some.map(claim => claim.at(side))).dedup().filter(word => with(some, side, word) != ())
#let tally(some, side) = listed(verdicts(some, side).map(word => {
  let n = with(some, side, word).len()
  [#n #said(word, n)]
}))

#let means(some, column) = some.map(study => study.agreement).flatten().map(row => row.at(column)).sum(default: 0)
#let strictly = data.rule.strict
#let agreement-in-words(some) = if means(some, "cells") == 0 [None of our means has a published one to compare with.] else [
  Our means agree with the published ones in #means(some, "agree") of #count(means(some, "cells"), "cell"), and are #strictly of them in #means(some, strictly).
]

// What our runs add to a discovery. If they have none of the rows that it rests on, nothing is said.
#let finding(rows, say) = if rows != () {
  block(inset: (left: 0.9em, y: 0.15em), stroke: (left: 1.2pt + luma(75%)), text(size: 9pt, say(rows)))
}
#let total(rows, column) = rows.map(row => float(row.at(column))).sum(default: 0)
#let agreeing(rows) = [#total(rows, "agree") of #total(rows, "cells")]

#let scorecard() = {
  let (first, second) = (theirs, ours).map(side => verdicts(claims, side).map(word => (side, word)))
  let row(some) = (first + second).map(((side, word)) => with(some, side, word).len()).map(n => if n == 0 [·] else [#n])
  ruled(
    columns: (auto, ..(1fr,) * (first + second).len()),
    align: (x, _) => bottom + if x == 0 { left } else { center },
    inset: (x: 0.2em, y: 0.4em),
    stroke: (x, y) => (bottom: if y == 1 { 0.6pt } else if y > 1 { 0.2pt + luma(80%) }, left: if x in (1, 1 + first.len()) { 0.2pt + luma(60%) }),
    [], table.cell(colspan: first.len())[*On the authors' data*], table.cell(colspan: second.len())[*On our runs*],
    [], ..(first + second).map(((_, word)) => text(size: 7.5pt, word)),
    ..studies.map(study => (named(study), ..row(claims-of(study)))).flatten(),
    [*All*], ..row(claims).map(strong),
  )
}

#let agreement-table() = ruled(
  columns: 6,
  align: (left, left, right, right, right, right),
  inset: (x: 0.7em, y: 0.3em),
  header("paper", "algorithm", "cells", "agree", strictly, "mean gap"),
  ..studies.filter(study => study.agreement != ()).map(study => (
    table.cell(rowspan: study.agreement.len(), named(study)),
    ..study.agreement.map(row => (row.algorithm, ..("cells", "agree", strictly).map(name => str(row.at(name))), row.gap.replace("-", "−"))),
  )).flatten(),
)

// A line for each claim. A verdict on a sample names the bases that it covers.
#let verdicts-table(study) = ruled(
  columns: (1fr, auto, auto),
  align: left,
  header("claim, in our words, and its section in the paper", "on the authors' data", "on our runs"),
  ..claims-of(study).map(claim => {
    let bases = claim.at("sampled from", default: "")
    ([#claim.claim.replace("(Section ", "(§")#if bases != "" { note[. Our sample is from #bases.] }], verdict(claim.at(theirs)), verdict(claim.at(ours)))
  }).flatten(),
)

#let evidence-table(study) = {
  let judged(word, evidence) = [#verdict(word) \ #note(evidence)]
  let cells(claim) = (claim.claim, judged(claim.at(theirs), claim.at("their data")), judged(claim.at(ours), claim.ours))
  ruled(
    columns: (1.1fr, 1fr, 1.4fr),
    align: left,
    header("claim, in our words", "on the authors' data", "on our runs"),
    ..claims-of(study).map(cells).flatten().map(table.cell.with(breakable: false)),
  )
}

#let against(claim) = claim.at(theirs) == "does not hold" or claim.at(ours) == "different"
#let lowered(words) = if words.match(regex("^\\p{Lu}\\p{Ll}")) == none { words } else { lower(words.first()) + words.slice(1) }
#let objection(claim) = [
  #named(claim.paper): _#claim.gist._
  #if claim.at(theirs) == "does not hold" [In the authors' data, #lowered(claim.at("their data"))] else [On the authors' data, this claim #said(claim.at(theirs), 1).]
  #if claim.at(ours) == "different" [In our runs, #lowered(claim.ours.split(" The claim holds").first())] else [On our runs, it #said(claim.at(ours), 1).]
]

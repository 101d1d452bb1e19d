// How the article looks. report/article.py joins this file, references.typ, papers.typ and
// report.typ, in that order. Every result arrives in `data`, and every cell as a string, so
// nothing in it is read as markup.
#let data = json(bytes(sys.inputs.data))

#set page(paper: "a4", margin: (x: 2cm, y: 1.9cm), numbering: "1")
#set text(size: 10pt)
#set par(justify: true, leading: 0.58em, spacing: 0.95em)
#set list(spacing: 0.65em)
#show heading: set par(justify: false)
#show heading: set block(above: 1.3em, below: 0.7em)
#show heading.where(level: 1): set text(size: 12.5pt)
#show heading.where(level: 2): set text(size: 10.5pt)

#let note(body) = text(size: 8pt, fill: luma(35%), body)

#let ruled(size: 8.5pt, ..parts) = {
  set text(size: size)
  set par(justify: false, leading: 0.5em)
  table(
    inset: (x: 0.45em, y: 0.4em),
    stroke: (_, y) => (bottom: if y == 0 { 0.6pt } else { 0.2pt + luma(80%) }),
    ..parts,
  )
}

#let header(..names) = table.header(..names.pos().map(strong))

#let tabular(exhibit) = layout(page => {
  let names = exhibit.rows.first()
  // Headers would set the width of a wide table, and so shrink its type.
  if names.len() > 9 or names.join().len() > 90 { names = names.map(name => name.split(" ").chunks(if name.split(" ").len() > 3 { 2 } else { 1 }).map(words => words.join(" ")).join("\n")) }
  let cell(row, value) = if "published" in row { text(fill: luma(35%), style: "italic", value) } else { value }
  let build(size) = ruled(
    size: size,
    columns: exhibit.kinds.map(kind => if kind == "prose" { 1fr } else { auto }),
    align: exhibit.kinds.map(kind => if kind == "number" { right } else { left }),
    inset: (x: 0.45em, y: if "prose" in exhibit.kinds { 0.45em } else { 0.3em }),
    header(..names),
    ..exhibit.rows.slice(1).map(row => row.map(value => cell(row, value))).flatten(),
  )
  let natural = if "prose" in exhibit.kinds { page.width } else { measure(build(8.5pt)).width }
  build(8.5pt * calc.min(1, 0.995 * page.width / natural))
})

#let picture(path) = layout(page => {
  let natural = measure(image(path)).width
  align(center, image(path, width: calc.min(page.width, 0.82 * natural)))
})

#let show-exhibit(exhibit) = {
  let caption = text(size: 9pt)[#exhibit.caption #note(exhibit.at("budget", default: ""))]
  let short = "image" in exhibit or exhibit.rows.len() < 46
  block(breakable: not short, width: 100%, above: 1.4em, below: 1.4em, {
    block(sticky: true, caption)
    if "image" in exhibit { picture(exhibit.image) } else { tabular(exhibit) }
  })
}

#let verdict(words) = {
  let colours = (
    "holds": "17663a", "reproduced": "17663a", "does not hold": "a3261b", "different": "a3261b",
  )
  if words in colours { text(fill: rgb(colours.at(words)), weight: "bold", words) } else { words }
}

#let claims-table(study) = {
  let judged(word, evidence) = [#verdict(word) \ #note(evidence)]
  let cells(claim) = (
    claim.claim,
    judged(claim.at("on their data"), claim.at("their data")),
    judged(claim.verdict, claim.ours),
  )
  ruled(
    columns: (1.2fr, 1fr, 1.5fr),
    header("claim, in our words", "on the authors' data", "on our runs"),
    ..study.claims.map(cells).flatten().map(table.cell.with(breakable: false)),
  )
}

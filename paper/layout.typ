// How both documents look. report/article.py joins this file, references.typ, results.typ and
// papers.typ, and then report.typ or supplement.typ. Every result arrives in `data`, and every cell
// as a string, so nothing in it is read as markup.
#let data = json(bytes(sys.inputs.data))
#let title = "[Re] Five papers on the Travelling Thief Problem"

#set document(author: "The ttpkit developers", date: none)
#set page(paper: "a4", margin: (x: 2.1cm, y: 2.1cm), numbering: "1")
#set text(size: 10.5pt)
#set par(justify: true, leading: 0.58em, spacing: 0.95em)
#set list(spacing: 0.65em)
#show heading: set par(justify: false)
#show heading: set block(above: 1.4em, below: 0.8em)
#show heading.where(level: 1): set text(size: 12.5pt)
#show heading.where(level: 2): set text(size: 10.5pt)
#show figure: set block(above: 1.4em, below: 1.4em)
#show figure.where(kind: table): set figure.caption(position: top)
#show figure.caption: it => block(sticky: it.position == top, width: 100%, {
  set align(left)
  text(size: 9pt)[*#it.supplement #context it.counter.display(it.numbering).* #it.body]
})

// Generated sentences mark the name of a setting as Markdown does.
#show regex("`[^`]+`"): name => raw(name.text.trim("`"))

#let note(body) = text(size: 8pt, fill: luma(35%), body)

#let masthead(words) = [
  #text(size: 18pt, weight: "bold", words)

  The ttpkit developers #h(1fr) #note[ttpkit #data.version, under the MIT licence. From the results of its #emph(data.preset) preset]
]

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

#let smallest = 6.8pt

// A table that would need smaller type is cut in two, and each half repeats the labels of the rows.
#let tabular(exhibit) = layout(page => {
  let wrapped(name) = {
    let words = name.split(" ")
    words.chunks(if words.len() > 3 { 2 } else { 1 }).map(line => line.join(" ")).join("\n")
  }
  let names = exhibit.rows.first()
  // Headers would set the width of a wide table, and so shrink its type.
  if names.len() > 7 or names.join().len() > 80 { names = names.map(wrapped) }
  let prose = "prose" in exhibit.kinds
  let cell(row, value) = if "published" in row { text(fill: luma(35%), style: "italic", value) } else { value }
  let build(columns, size) = ruled(
    size: size,
    columns: columns.map(k => if exhibit.kinds.at(k) == "prose" { 1fr } else { auto }),
    align: columns.map(k => if exhibit.kinds.at(k) == "number" { right } else { left }),
    inset: (x: 0.45em, y: if prose { 0.45em } else { 0.3em }),
    header(..columns.map(k => names.at(k))),
    ..exhibit.rows.slice(1).map(row => columns.map(k => cell(row, row.at(k)))).flatten(),
  )
  let fitting(columns) = if prose { 8.5pt } else {
    8.5pt * calc.min(1, 0.995 * page.width / measure(build(columns, 8.5pt)).width)
  }
  let all = range(names.len())
  if fitting(all) >= smallest { return build(all, fitting(all)) }
  let labels = exhibit.rows.first().position(name => name == "source")
  labels = 1 + if labels == none { exhibit.kinds.position(kind => kind == "number") - 1 } else { labels }
  for half in all.slice(labels).chunks(calc.ceil((all.len() - labels) / 2)) {
    build(all.slice(0, labels) + half, fitting(all.slice(0, labels) + half))
  }
})

#let picture(path, tallest) = layout(page => {
  let natural = measure(image(path))
  image(path, width: calc.min(0.82, page.width / natural.width, tallest / natural.height) * natural.width)
})

// Exhibits are numbered through the whole document, and each names its counterpart in the paper.
#let show-exhibit(exhibit, source: none, tallest: 21cm, placement: none) = {
  let theirs = exhibit.at("theirs", default: none)
  let caption = [#exhibit.caption #if theirs != none [It corresponds to #theirs of #source.] #note(exhibit.at("runs", default: ""))]
  if "image" in exhibit { figure(picture(exhibit.image, tallest), kind: image, caption: caption, placement: placement) } else {
    show figure: set block(breakable: exhibit.rows.len() > 14)
    figure(tabular(exhibit), kind: table, caption: caption)
  }
}

#let verdict(words) = {
  let colours = (
    "holds": "17663a", "reproduced": "17663a", "does not hold": "a3261b", "different": "a3261b",
  )
  if words in colours { text(fill: rgb(colours.at(words)), weight: "bold", words) } else { words }
}

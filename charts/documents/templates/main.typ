// The one template of all PDFs. All content comes from document.json as strings, which Typst
// prints as they are. tree.py writes that file.
#import "maths.typ": inked, formula

#let data = json("document.json")
#let grey = luma(80)
#let hairline = 0.4pt + luma(205)
#let tones = (note: rgb("#0072b2"), good: rgb("#007a58"), bad: rgb("#c8102e"))
#let sides = (left: left, center: center, right: right)
#let (paper-width, paper-height, margin, top-margin, text-height) = data.page.map(n => n * 1pt)

// A word that may be wider than its line can break anywhere.
#let breakable(words) = {
  let start = 0
  for found in words.matches(regex("[^ ]{36,}")) {
    words.slice(start, found.start)
    found.text.clusters().map(box).join()
    start = found.end
  }
  words.slice(start)
}

#let styled(runs) = [#for (words, italic, level) in runs {
  let piece = if italic { text(style: "oblique", words) } else { [#breakable(words)] }
  if level < 0 { sub(piece) } else if level > 0 { super(piece) } else { piece }
}]

#let small(content) = text(size: 7.5pt, fill: grey, content)

#let paragraph(it) = {
  let words = if it.lead != () { strong(styled(it.lead)) + [ ] } + styled(it.text)
  if it.small { small(words) } else { words }
}

#let tabulated(it) = layout(room => {
  set text(size: 8.2pt)
  set par(leading: 0.5em)
  let cell(it, bold: false, kept: true) = {
    let content = if "math" in it { inked(formula(it.math)) } else { styled(it.text) }
    let content = if bold or it.strong { strong(content) } else { content }
    table.cell(colspan: it.span, align: sides.at(it.align), breakable: not kept, content)
  }
  // A row stays on one page, unless it may be too long for any.
  let is-short(cells) = {
    let length = cells.map(it => it.at("text", default: ()).map(run => run.first().len()))
    length.flatten().sum(default: 0) < 900
  }
  let row(cells) = cells.map(cell.with(kept: is-short(cells)))
  let heads-group(cells) = it.columns > 1 and cells.len() == 1 and cells.first().strong
  let rule(row) = if row == 0 { 0.8pt } else if row == 1 and it.header != () { 0.5pt } else { hairline }
  let made(columns) = table(
    columns: columns,
    inset: (x: 4pt, y: 3.3pt),
    stroke: (x, y) => (top: rule(y), bottom: 0.8pt),
    ..if it.header != () {
      (table.header(..it.header.map(cell.with(bold: true))),)
    },
    ..for (at, cells) in it.rows.enumerate() {
      // As a header, a row never ends a page: so for a group's head, and for a remark under it.
      let remarks = at > 0 and cells.len() == 1 and heads-group(it.rows.at(at - 1))
      let level = if heads-group(cells) { 2 } else if remarks and is-short(cells) { 3 }
      if level == none { row(cells) } else { (table.header(level: level, repeat: false, ..row(cells)),) }
    },
  )
  if it.shares != () { return made(it.shares.map(share => share * 1fr)) }
  let natural = range(it.columns).map(index => {
    let own = (it.header, ..it.rows).map(cells => cells.at(index, default: (span: 0)))
    let single = own.filter(each => each.span == 1)
    let boxes = single.enumerate().map(((at, each)) => cell(each, bold: at == 0).body)
    measure(stack(..boxes)).width + 9pt
  })
  // What fits is spread evenly. Else Typst narrows the widest columns.
  let spare = (room.width - natural.sum()) / it.columns
  made(if spare >= 0pt { natural.map(width => width + spare) } else { it.columns })
})

#let anchored(name) = if name != "" [#metadata(name)<anchor>]

// The bookmark is a heading of its own, since it cannot show subscripts.
#let bookmark(it) = {
  place(heading(level: it.level, it.name))
  place(anchored(it.anchor))
  if it.level == 1 { place[#metadata(styled(it.text))<section>] }
}

#let titled(it) = if it.hidden { bookmark(it) } else {
  let size = (12.5pt, 10pt, 9pt).at(it.level - 1)
  let above = 1.5 * size
  if it.room > 0 {
    block(above: above, below: 0pt, breakable: false, height: it.room * 1pt)
    v(-it.room * 1pt)
    above = 0pt
  }
  block(above: above, below: 0.8 * size, sticky: true, width: 100%, {
    bookmark(it)
    text(size: size, strong(styled(it.text)))
  })
}

#let contents(it) = context {
  let targets = query(<anchor>).map(mark => (mark.value, mark.location())).to-dict()
  let numbers = it.entries.map(((_, _, number, _)) => measure(styled(number)).width)
  let indent = calc.max(0pt, ..numbers)
  let indent = if indent > 0pt { indent + 1em } else { indent }
  for (anchor, words, number, heads) in it.entries {
    let target = targets.at(anchor, default: here())
    let words = if heads { strong(styled(words)) } else { styled(words) }
    let dots = box(width: 1fr, inset: (left: 4pt), text(fill: luma(130), repeat(gap: 3pt, ".")))
    let line = grid(
      columns: (if heads { 0pt } else { indent }, 1fr, 2.4em),
      styled(number), words + dots, align(right + bottom, str(target.page())),
    )
    block(above: if heads { 11pt } else { 6.5pt }, below: 0pt, breakable: false, link(target, line))
  }
}

#let drawn(it, scale) = {
  let (width, height) = it.picture.size.map(points => scale * points * 1pt)
  block(width: width, height: height, {
    it.blocks.map(bookmark).join()
    image(it.picture.file, width: width, height: height)
  })
}

#let pictures(it) = {
  let row = stack(dir: ltr, ..it.blocks.map(each => drawn(each, it.scale)))
  block(width: 100%, above: it.above * 1pt, below: 0pt, breakable: false, align(center, row))
}

#let picture(it) = layout(room => {
  let (width, height) = it.picture.size.map(points => points * 1pt)
  let scale = calc.min(1, room.width / width, (text-height - 15mm) / height)
  block(width: 100%, breakable: false, {
    set align(center)
    drawn(it, scale)
    if it.caption != () { block(above: 6pt, small(styled(it.caption))) }
  })
})

#let equation(it) = block(
  width: 100%,
  breakable: it.lines.len() > 12,
  stroke: (top: hairline),
  inset: (top: 5pt),
  spacing: 6pt,
  layout(room => {
    set block(spacing: 6pt)
    if it.label != () or it.source != () {
      let source = small(styled(it.source))
      let width = calc.min(measure(source).width + 1pt, room.width / 2)
      grid(columns: (1fr, width), gutter: 2em, styled(it.label), align(right, source))
    }
    let left = inked(formula(it.left))
    for (index, (shape, indent, value)) in it.lines.enumerate() {
      let start = if index == 0 { left } else { h(measure(left).width) }
      let rest = inked([#formula(shape)#formula(value, weight: "bold")])
      let line = box(h(1.2em + indent * 1em) + start + rest)
      // The lines were broken by estimated widths.
      let width = measure(line).width
      let factor = calc.min(1, room.width / width) * 100%
      block(scale(factor, reflow: true, box(width: width + 0.1pt, line)))
    }
    if it.note != () { pad(left: 1.2em, small(styled(it.note))) }
  }),
)

#let flow(blocks) = for it in blocks {
  if it.kind == "heading" {
    titled(it)
  } else if it.kind == "runninghead" {
    place[#metadata(styled(it.text))<head>]
  } else if it.kind == "contents" {
    contents(it)
  } else if it.kind == "pictures" {
    pictures(it)
  } else if it.kind == "paragraph" {
    par(paragraph(it))
  } else if it.kind == "code" {
    set text(font: "DejaVu Sans Mono", size: 8pt)
    let lines = it.text.split("\u{2028}").map(breakable).join(linebreak())
    block(width: 100%, fill: luma(244), inset: 6pt, lines)
  } else if it.kind == "items" {
    (if it.numbered { enum } else { list })(spacing: 0.85em, ..it.blocks.map(paragraph))
  } else if it.kind == "box" {
    let colour = tones.at(it.tone)
    let frame = block.with(
      width: 100%,
      inset: 9pt,
      fill: colour.lighten(95%),
      stroke: (left: 2.5pt + colour, rest: 0.5pt + colour),
      flow(it.blocks),
    )
    layout(room => frame(breakable: measure(frame(), width: room.width).height > text-height / 3))
  } else if it.kind == "table" {
    tabulated(it)
  } else if it.kind == "picture" {
    picture(it)
  } else if it.kind == "equation" {
    equation(it)
  } else if it.kind == "beside" {
    let columns = (it.share * 1fr, (1 - it.share) * 1fr)
    grid(columns: columns, gutter: 2em, flow(it.left), flow(it.right))
  } else if it.kind == "pagebreak" {
    pagebreak(weak: true)
  }
}

// The page's own head, the section that starts at its top, or else the one that runs on.
#let section() = {
  let page = here().page()
  let starts-here(mark) = mark.location().page() == page
  let sections = query(<section>)
  let found = (
    ..query(<head>).filter(starts-here),
    ..sections.filter(mark => starts-here(mark) and mark.location().position().y < 40mm),
    ..sections.filter(mark => mark.location().page() < page).rev(),
  )
  if found != () { found.first().value }
}

// One line: what is too long for it is cut off.
#let margin-line(start, end) = {
  set text(size: 7.5pt, fill: grey)
  context {
    let cut(content, most) = {
      let width = measure(content).width + 0.1pt
      box(width: calc.min(width, most), clip: true, outset: (y: 3pt), box(width: width, content))
    }
    let end = cut(end, 100mm)
    cut(start, 165mm - measure(end).width) + h(1fr) + end
  }
}

#set document(title: data.name, date: none)
#set text(font: "DejaVu Sans", size: 9pt, lang: data.language, ligatures: false)
#set par(leading: 0.62em, spacing: 1.1em)
#set sub(typographic: false, size: 0.75em, baseline: 0.2em)
#set super(typographic: false, size: 0.75em, baseline: -0.36em)
#show heading: none
#set page(
  width: paper-width,
  height: paper-height,
  margin: (x: margin, top: top-margin, bottom: paper-height - top-margin - text-height),
  header: context if here().page() > 1 {
    let line = margin-line(styled(data.head), [#section()])
    block(width: 100%, stroke: (bottom: hairline), inset: (bottom: 4pt), line)
  },
  footer: context {
    let (page-word, of-word) = data.paging
    margin-line(styled(data.foot), [#page-word #here().page() #of-word #counter(page).final().first()])
  },
)

#if data.title != () { block(below: 1.4em, text(size: 18pt, strong(styled(data.title)))) }
#if data.subtitle != () { block(below: 1.6em, text(size: 10.5pt, styled(data.subtitle))) }
#flow(data.blocks)
#block(above: 0pt)[#metadata("")<anchor>]
#context {
  let place(mark) = {
    let (page, x, y) = mark.location().position()
    (mark.value, page, x.pt(), y.pt())
  }
  [#metadata(query(<anchor>).map(place))<places>]
}

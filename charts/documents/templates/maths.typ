// The shapes of lines.py. Letters and digits are those of the text; the maths font only gives
// roots and brackets.
#let letters(content, ..style) = text(font: "DejaVu Sans", ..style, content)
#let inert(sign) = math.class("normal", letters(sign))

#let tall(shape) = shape.first() in ("fraction", "root") or shape.last().any(tall)

#let formula(shape, script: false, weight: "regular") = {
  let (kind, signs, parts) = shape
  let of(index, script: script) = {
    let part = parts.at(index)
    if part != ("row", "", ()) { formula(part, script: script, weight: weight) }
  }
  let gap = h(if script { 0.06em } else { 0.25em })
  if kind == "italic" {
    letters(signs, style: "oblique", weight: weight)
  } else if kind in ("upright", "number") {
    letters(signs, weight: weight)
  } else if kind == "sign" {
    inert(signs)
  } else if kind == "operator" {
    gap + inert(signs) + gap
  } else if kind == "separator" {
    if signs == "" { letters("\u{a0}") } else { inert(signs) + h(0.35em) }
  } else if kind == "fraction" {
    let sized(part) = if script { [#part] } else { math.display([#part]) }
    math.frac(sized(of(0)), sized(of(1)))
  } else if kind == "scripts" {
    let raised = of(2, script: true)
    // An oblique letter leans into its superscript.
    if raised != none and parts.first().first() == "italic" { raised = h(0.2em) + raised }
    math.attach([#of(0)], br: of(1, script: true), tr: raised)
  } else if kind == "root" {
    math.root(of(1, script: true), [#of(0)])
  } else if kind == "brackets" and not tall(shape) {
    signs.clusters().map(inert).join([#of(0)])
  } else if kind == "brackets" {
    let (left, right) = signs.clusters().map(symbol)
    math.class("normal", math.lr([#math.class("opening", left)#of(0)#math.class("closing", right)]))
  } else {
    range(parts.len()).map(of).join()
  }
}

// As tall as its ink.
#let inked(content) = {
  set text(top-edge: "bounds", bottom-edge: "bounds")
  box(math.equation(math.display([#content])))
}
